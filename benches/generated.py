"""The Rust parser that `generate` writes for JSON, beside flex -Cf + bison."""

import subprocess

import inputs
from inputs import PARSESTEP, WORK
from measure import megabytes, race, row, table

source, program = WORK / "generated.rs", WORK / "generated"
subprocess.run([PARSESTEP, "generate", "json", "--to", "rust", "-o", source], check=True)
subprocess.run(["rustc", "--edition", "2021", "-O", "-o", program, source], check=True)

arguments = inputs.arguments("json")
path, size = arguments[1], inputs.megabytes(arguments)
commands = {
    "flex -Cf + bison": [WORK / "bison-json", path],
    "generated, --check": [program, "--check", path],
    "generated, tree and derivation": [program, path],
}
times = race(*commands.values(), runs=7)
table("A generated parser", "program", "MB/s", "speed to flex + bison", "peak memory to input")
for (name, command), time in zip(commands.items(), times):
    row(name, f"{size / time:.0f}", f"{times[0] / time:.2f}", f"{megabytes(command) / size:.2f}")
