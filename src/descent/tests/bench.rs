//! Builds generated parsers, all at once and with warnings as errors, and runs their `main` on files.

use std::fs;
use std::path::Path;
use std::process::Command;

use crate::descent::Target;

/// Both drivers take a line `PARSER FILE [OPTION]` for each run, and end its output with the status.
const PYTHON_DRIVER: &str = r#"import importlib
import sys

sys.stderr = sys.stdout
for line in sys.stdin:
    name, *arguments = line.split()
    print("\0", importlib.import_module(name).main(arguments), end="\0", sep="")
"#;

const JAVA_DRIVER: &str = r#"import java.io.PrintStream;
import java.util.*;

public final class Driver {
    public static void main(String[] none) throws Exception {
        PrintStream out = new PrintStream(System.out, false, "UTF-8");
        for (Scanner lines = new Scanner(System.in); lines.hasNextLine();) {
            List<String> words = new ArrayList<>(List.of(lines.nextLine().split(" ")));
            var execute = Class.forName(words.remove(0)).getDeclaredMethod("execute", List.class, PrintStream.class, PrintStream.class);
            execute.setAccessible(true);
            out.print("\0" + execute.invoke(null, words, out, out) + "\0");
        }
        out.flush();
    }
}
"#;

/// Rust alone, unless `PARSESTEP_TARGETS` names others, whose tools then have to be on the path.
pub fn targets() -> Vec<Target> {
    let named = std::env::var("PARSESTEP_TARGETS").unwrap_or("rust".into());
    named.split(',').map(|name| clap::ValueEnum::from_str(name, false).unwrap()).collect()
}

fn run(folder: &Path, line: &str, files: &[String]) -> String {
    let mut words = line.split(' ');
    let mut command = Command::new(words.next().unwrap());
    command
        .args(words)
        .args(files)
        .current_dir(folder)
        .stdin(fs::File::open(folder.join("runs")).unwrap());
    let output = command.output().unwrap_or_else(|error| panic!("can't run {line}: {error}"));
    let [out, err] =
        [output.stdout, output.stderr].map(|bytes| String::from_utf8_lossy(&bytes).into_owned());
    assert!(
        output.status.success(),
        "{line}:\n{}",
        (err + &out).chars().take(3_000).collect::<String>()
    );
    out
}

/// Parser `n` is named `Pn`. Each run is a parser's number, an input and an option, and gives the
/// exit status and all that was printed.
pub fn outcomes(
    target: Target,
    parsers: &[String],
    runs: &[(usize, &str, &str)],
) -> Vec<(i32, String)> {
    let temporary = tempfile::tempdir().unwrap();
    let (folder, extension) = (temporary.path(), ["py", "java", "rs"][target as usize]);
    let write = |name: &str, text: &str| fs::write(folder.join(name), text).unwrap();
    let files: Vec<_> = (0..parsers.len()).map(|at| format!("P{at}.{extension}")).collect();
    files.iter().zip(parsers).for_each(|(name, text)| write(name, text));
    runs.iter().enumerate().for_each(|(at, run)| write(&format!("in{at}"), run.1));
    write(
        "runs",
        &runs
            .iter()
            .enumerate()
            .map(|(at, run)| format!("P{} in{at} {}\n", run.0, run.2))
            .collect::<String>(),
    );
    let printed = match target {
        Target::Python => {
            write("driver.py", PYTHON_DRIVER);
            run(folder, "ruff check --no-cache --select E4,E7,E9,F,W,B .", &[]);
            run(folder, "mypy --strict", &files);
            run(folder, "python3 -W error driver.py", &[])
        }
        Target::Java => {
            write("Driver.java", JAVA_DRIVER);
            run(
                folder,
                "javac --release 11 -encoding ascii -Xlint:all -Werror Driver.java",
                &files,
            );
            run(folder, "java Driver", &[])
        }
        Target::Rust => {
            let modules: String = (0..parsers.len())
                .map(|at| format!("#[path = \"P{at}.rs\"] mod p{at};\n"))
                .collect();
            let mains: String = (0..parsers.len()).map(|at| format!("p{at}::main, ")).collect();
            let chosen = "std::env::var(\"PARSER\").unwrap().parse::<usize>().unwrap()";
            write(
                "all.rs",
                &format!(
                    "{modules}fn main() -> std::process::ExitCode {{ [{mains}][{chosen}]() }}"
                ),
            );
            run(folder, "rustc --edition 2021 -D warnings all.rs", &[]);
            let outcome = |(at, run): (usize, &(usize, &str, &str))| {
                let mut command = Command::new(folder.join("all"));
                let output = command
                    .current_dir(folder)
                    .env("PARSER", run.0.to_string())
                    .arg(format!("in{at}"))
                    .args(run.2.split_whitespace())
                    .output()
                    .unwrap();
                (
                    output.status.code().unwrap_or(-1),
                    String::from_utf8([output.stdout, output.stderr].concat()).unwrap(),
                )
            };
            return runs.iter().enumerate().map(outcome).collect();
        }
    };
    let parts: Vec<_> = printed.split('\0').collect();
    parts.chunks_exact(2).map(|pair| (pair[1].parse().unwrap(), pair[0].into())).collect()
}
