//! Runs the commands that the docs show, and looks for the output that they show.
//!
//! `$ cat FILE` makes the file, if no command has. A command that opens the debugger is given the
//! keys after `# press`. A line of `...` stands for output left out.

use std::fs;

use crate::shell::{Shell, project, read};
use crate::terminal::pty::Pty;

/// Each command of a page's console blocks, with the lines under it.
fn commands(page: &str) -> Vec<(&str, Vec<&str>)> {
    let blocks = page.split("```console\n").skip(1).filter_map(|rest| rest.split("```").next());
    let commands = blocks.flat_map(|block| block.trim_start_matches("$ ").split("\n$ "));
    commands
        .filter_map(|text| {
            Some((
                text.lines().next()?,
                text.lines().skip(1).filter(|&line| line != "...").collect(),
            ))
        })
        .collect()
}

fn pages() -> Vec<String> {
    let docs = fs::read_dir(project("docs")).unwrap();
    docs.map(|entry| format!("docs/{}", entry.unwrap().file_name().display()))
        .chain(["README.md".into()])
        .collect()
}

#[test]
fn the_commands_in_the_docs_do_what_is_shown() {
    let (mut count, mut faults) = (0, String::new());
    for name in pages() {
        let (page, shell) = (read(&name), Shell::new());
        for (command, shown) in commands(&page) {
            count += 1;
            if let Some(file) =
                command.strip_prefix("cat ").filter(|file| !shell.path(file).exists())
            {
                fs::write(shell.path(file), shown.join("\n") + "\n").unwrap();
                continue;
            }
            let ran = shell.script(command);
            if ran.err.contains("needs a terminal") {
                let keys = command.split_once("# press").map_or("", |(_, keys)| keys);
                let mut pty = Pty::script(&shell.path(""), &format!("exec {command}"));
                pty.sees("step ").press(&keys.replace(' ', ""));
                shown.iter().for_each(|line| _ = pty.sees(line));
                assert_eq!(pty.press("q").ends(), 0, "{name}: {command}");
            } else {
                let output = ran.out + &ran.err;
                let missing: Vec<_> = shown.iter().filter(|line| !output.contains(*line)).collect();
                if ran.status >= 2 || !missing.is_empty() {
                    faults += &format!("{name}: {command}: no {missing:#?} in\n{output}\n");
                }
            }
        }
    }
    assert!(count > 20 && faults.is_empty(), "{faults}");
}

#[test]
fn the_readme_run_command_opens_the_debugger() {
    let readme = read("README.md");
    let arguments = readme.lines().find_map(|line| line.strip_prefix("cargo run --release -- "));
    Pty::alone(arguments.unwrap()).sees("step 0/").press("e3G").sees("has recovered");
}

#[test]
fn the_limits_page_lists_the_limits_of_the_code_in_their_order() {
    let number = |text: &str| text.replace([',', '_'], "").trim().parse::<u64>().ok();
    let (page, code) = (read("docs/limits.md"), read("src/limits.rs"));
    let listed: Vec<_> = page.lines().filter_map(|line| number(line.split('|').nth(1)?)).collect();
    let value = |text: &str| {
        text.strip_prefix("1 << ").map_or(number(text), |bits| Some(1 << number(bits)?))
    };
    let coded: Vec<_> = code
        .lines()
        .filter_map(|line| value(line.split_once("= ")?.1.strip_suffix(';')?))
        .collect();
    assert_eq!((listed.len(), &listed), (code.matches(" const ").count(), &coded));
}
