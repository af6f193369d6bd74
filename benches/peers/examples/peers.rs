//! The Rust peers: `peers pest FILE` or `peers serde FILE` exits with 0 if the file is JSON.

use std::error::Error;

fn main() -> Result<(), Box<dyn Error>> {
    let arguments: Vec<String> = std::env::args().skip(1).collect();
    let [peer, path] = &arguments[..] else { return Err("usage: peers pest|serde FILE".into()) };
    let text = std::fs::read_to_string(path)?;
    if peer == "serde" {
        serde_json::from_str::<serde::de::IgnoredAny>(&text)?;
    } else {
        let (_, rules) = pest_meta::parse_and_optimize(include_str!("../json.pest"))
            .map_err(|errors| format!("{errors:?}"))?;
        pest_vm::Vm::new(rules).parse("json", &text).map_err(|error| error.to_string())?;
    }
    Ok(())
}
