//! The fixed part of a generated file. A line `@if NAME…` keeps the lines up to its `@else` or `@end`
//! only if the parser needs one of those things, and `«name»` is a hole.

/// A hole that is alone on its line may take any number of lines, each indented as it is.
pub(super) fn expand(template: &str, flags: &[&str], fill: &dyn Fn(&str) -> Vec<String>) -> String {
    let (mut text, mut kept) = (String::new(), Vec::<bool>::new());
    for line in template.lines() {
        let (bare, indent) = (line.trim_start(), &line[..line.len() - line.trim_start().len()]);
        match bare.split_once(' ').unwrap_or((bare, "")) {
            ("@if", names) => kept.push(names.split(' ').any(|name| flags.contains(&name))),
            ("@else", _) => kept.last_mut().into_iter().for_each(|last| *last = !*last),
            ("@end", _) => _ = kept.pop(),
            _ if kept.contains(&false) => {}
            _ => match bare
                .strip_prefix('«')
                .and_then(|rest| rest.strip_suffix('»'))
                .filter(|name| !name.contains('»'))
            {
                Some(name) => fill(name).iter().for_each(|filling| {
                    text.extend([if filling.is_empty() { "" } else { indent }, filling, "\n"])
                }),
                None => {
                    for (at, part) in line.split(['«', '»']).enumerate() {
                        text += &if at % 2 == 0 { part.into() } else { fill(part).concat() };
                    }
                    text.push('\n');
                }
            },
        }
    }
    text
}
