"""BraneScript workflows whose packages a container.yml describes."""

import json
import os
import select
import signal
import sys
import textwrap

from cli.sandbox import SILENCE, STRICT_GCC, Sandbox, is_trouble
from harness.process import Outcome
from harness.programs import EXAMPLES

CONTAINER = """name: kit
version: {version}
kind: ecu
files: [main.py]
environment: {{GREETING: "hello ${{HOME}}!"}}
entrypoint: {{kind: task, exec: main.py}}
types:
  Point:
    name: Point
    properties: [{{name: x, type: real}}, {{name: in, type: "string[]"}}]
actions:
"""

# An action's name is its one argument. It has these inputs, this output and this capture mode.
ACTIONS = {
    "version": ({}, "string", None),
    "show": ({"a": "int", "b": "[real]", "c": "bool", "d": "string", "p": "Point"}, "string", None),
    "match": ({"text": "string"}, "Point[]", None),
    "text": ({"text": "string"}, "string", None),
    "number": ({"text": "string"}, "integer", None),
    "nothing": ({"text": "string"}, None, None),
    "marked": ({"text": "string"}, "int", "marked"),
    "prefixed": ({"text": "string"}, "int[]", "prefixed"),
    "odd": ({}, "Directory", None),
    "die": ({}, None, None),
    "meet": ({"me": "string", "other": "string"}, "real", None),
    "store": ({"text": "string"}, "IntermediateResult", None),
    "fetch": ({"data": "IntermediateResult"}, "string", None),
    "fixed": ({"data": "Data"}, "string", None),
}

PROGRAM = """import json, os, sys, time
def given(name): return json.loads(os.environ[name])
def give(value): print("output:", json.dumps(value))
action = sys.argv[1]
if action == "version": give("{version} " + os.environ["GREETING"].replace(os.environ["HOME"], "~"))
elif action == "show": give(" ".join(os.environ[name] for name in "ABCDP"))
elif action == "die": print("so far"); sys.exit("it broke")
elif action == "meet":
    open(given("ME"), "w").close()
    while not os.path.exists(given("OTHER")): time.sleep(0.01)
    give(len(given("ME")) / 2)
elif action == "store":
    os.chdir(os.environ["{result}"])
    with open("file", "w") as file: file.write(given("TEXT"))
    if given("TEXT").startswith("/"): os.symlink(given("TEXT"), "link")
elif action == "fetch": give(open(given("DATA") + "/file").read())
elif action == "fixed": give(open(os.environ.get("SETS", "/data") + "/raw set/file").read())
else: sys.stdout.write(given("TEXT"))
"""

# What an action prints, and the string that it stands for.
STRINGS = {
    "out: plain text # a comment\n": "plain text",
    "---\nout: folded\n  over\n\n  lines\n...\n": "folded over\nlines",
    "out: 'it''s\n  here'": "it's here",
    'out: "\\x41\\u00e9\\ud83d\\ude00\\t\\\n  \\ end"': "Aé😀\t end",
    "out: |\n  one\n    two\n\n": "one\n  two\n",
    "out: >-\n  one\n  two\n\n  three\n": "one two\nthree",
    "out: |+\n  kept\n\n": "kept\n\n",
    '{"out": "json"}': "json",
    "out: !!str 12\r\n": "12",
    "out: 007": "007",
    "out: http://host:80/a#b": "http://host:80/a#b",
}


def write_kit(box: Sandbox, folder: str, version: str = "1.0.0", result: str = "") -> None:
    actions = {
        name: {
            "command": {"args": [name], "capture": capture},
            "input": [{"name": key, "type": kind} for key, kind in inputs.items()],
            "output": [{"name": "out", "type": output}] if output else None,
        }
        for name, (inputs, output, capture) in ACTIONS.items()
    }
    listed = textwrap.indent(json.dumps(actions, indent=1), "  ")
    box.write(f"{folder}/container.yml", CONTAINER.format(version=version) + listed)
    program = PROGRAM.format(version=version, result=result or "TANGOR_RESULT")
    box.write(f"{folder}/main.py", f"#!/usr/bin/kit-python -SI\n{program}")
    # A system's interpreter is looked for on the PATH.
    if not (interpreter := box.root / "bin" / "kit-python").exists():
        interpreter.symlink_to(os.path.realpath(sys.executable))


def literal(text: str) -> str:
    return json.dumps(text, ensure_ascii=False)


def run(box: Sandbox, text: str, *options: str) -> Outcome:
    box.write("main.bs", f"import kit;\n{text}\n")
    return box.tangor("run", *options, "main.bs")


def build(box: Sandbox, text: str, compiler: str = "tcc") -> None:
    """Its `chosen(i)` is an argument of the program, `main`."""
    box.write("choice.tg", "fun chosen(i: int) = args()[i]\n")
    box.write("main.bs", f"import kit; import choice;\n{text}\n")
    assert box.tangor("build", "--cc", compiler, "main.bs") == SILENCE


def test_the_example_is_built_quickly(box: Sandbox) -> None:
    example = str(EXAMPLES / "survey" / "survey.bs")
    box.install_spy("cc", then="exit 1")
    assert box.tangor(example).stdout == "[48, 48]\n" and box.calls() == []
    assert box.tangor("--full", example).status != 0 and "-O2" in box.calls()[-1]


def test_values_cross_both_ways(box: Sandbox) -> None:
    write_kit(box, "packages/the kit")
    points = "out:\n- [Point, {x: 1, in: &same [a, 'b c']}]\n- x: -.inf\n  in: *same\n"
    marked = "noise: [\n  --> START CAPTURE\nout: 0x1F\n--> END CAPTURE\nmore"
    prefixed = "noise\n~~>out:\nnoise\n~~>- 1\n~~>- -2\n"
    calls = {
        'show(1, [2, 0.5], true, "$(touch x) \\"", new Point { x := 3, in := ["é"] })': (
            '1 [2.0,0.5] true "$(touch x) \\"" ["Point",{"x":3.0,"in":["é"]}]'
        ),
        f"match({literal(points)})": (
            "[Point { x := 1.0, in := [a, b c] }, Point { x := -inf, in := [a, b c] }]"
        ),
        f"marked({literal(marked)}) + prefixed({literal(prefixed)})[1]": "29",
        "version()": "1.0.0 hello ~!",
        **{f"text({literal(printed)})": value for printed, value in STRINGS.items()},
    }
    workflow = 'nothing("");' + "".join(f"println({call});\n" for call in calls)
    assert run(box, workflow) == Outcome(0, "".join(f"{line}\n" for line in calls.values()), "")


def test_what_goes_wrong_names_the_package(box: Sandbox) -> None:
    write_kit(box, "kit")
    wrong = {
        "out: many": "printed a string where its container.yml promises an integer",
        "a: 1\nb: 2": "printed 2 outputs",
        "out: [1": "printed what is not YAML: a missing ']' in line 1",
        "out: a: b": "in a value that has no quotes",
        "12": "printed an integer, and not 'name: value'",
        "": "printed no value",
        "out: " + "[" * 1000: "more than 128 levels",
    }
    build(box, 'if (chosen(0) == "die") { die(); }\nprintln(number(chosen(0)));')
    for printed, words in wrong.items():
        outcome = box.run("./main", printed)
        assert outcome.status == 70 and words in outcome.stderr
        assert outcome.stderr.startswith("main.bs:3:9: runtime error: the action 'number' of the")
    died = box.run("./main", "die").stderr
    assert "package 'kit' failed with status 1" in died and "error:\n    it broke" in died
    (box.work / "kit" / "main.py").unlink()
    assert "main.py' is missing" in box.run("./main", "die").stderr
    assert box.tangor("check", "main.bs") == SILENCE
    assert "does not define the type 'Directory'" in run(box, "odd();").stderr


def test_a_package_is_found_by_name_and_version(box: Sandbox) -> None:
    for folder, version in {"a": "1.9.0", "b/deep": "1.10.0", "../far/kit": "0.1.0"}.items():
        write_kit(box, folder, version)
    box.write("other/container.yml", "services: [unclosed")

    def chosen(line: str, *options: str) -> str:
        box.write("main.bs", f"{line}\nversion();\n")
        outcome = box.tangor("emit", *options, "main.bs")
        return outcome.stderr or outcome.stdout

    box.write("kit.bs", "import kit;\nprintln(1);")
    assert "/b/deep" in chosen("import kit;")
    assert "/work/a" in chosen("import kit[1.9.0];")
    assert "has no version 0.1.0" in chosen("import kit[0.1.0];")
    assert "/far/kit" in chosen("import kit[0.1.0];", "-I", "../far")
    assert "cannot run the package" in chosen("import kit;", "--header", "main.h")
    write_kit(box, "c", "1.9.0")
    assert "2 packages are called 'kit'" in chosen("import kit[1.9.0];")
    for text, error in {
        "name: kit\nactions: [a": "c/container.yml:2:12: error: cannot read this as YAML",
        "name: kit\nversion: 2.0.0": "'entrypoint' is missing",
        "name: kit\nversion: 2.0.0\nactions: {é: {input: 1}}": "3:22: error: 'input' must be",
    }.items():
        box.write("c/container.yml", text)
        assert error in (errors := chosen("import kit;")) and "'version'" not in errors
    box.write("kit.tg", 'fun version() = println("from the script")')
    assert "from the script" in chosen("import kit;")


def test_branches_run_at_once(box: Sandbox) -> None:
    write_kit(box, "kit")
    workflow = """let n := 1;
let all := parallel [
    { n := 2; println("a"); return meet("one", "three"); },
    { println("b"); let m := parallel [sum] [{ return n; }, { return 2; }]; return m; },
    { let x := meet("three", "one"); println("c"); return x; }
];
println(all); println(n);
func either(x, makes) { if (makes) { x := store("y"); } return x; }
let raw := new Data { name := "raw" };
let r := parallel [last] [{ return either(raw, false); }, { return either(raw, true); }];
println(fetch(r));
parallel [{ println("before"); }, { println("dying"); die(); }, { println("after"); }];
println("not reached");"""
    outcome = run(box, workflow)
    assert outcome.stdout == "a\nb\nc\n[1.5, 3.0, 2.5]\n1\ny\nbefore\ndying\n"
    assert outcome.status == 70 and "it broke" in outcome.stderr


def test_datasets_and_commits(box: Sandbox) -> None:
    write_kit(box, "kit")
    box.write("sets/old/data.yml", "name: raw\naccess:\n  kind: file\n  path: ./here\n")
    box.write("sets/old/here/file", "original")
    box.write("another's/data.yml", "name: [raw")
    box.write("river.yaml", "\ufeffname: river\naccess: !file {path: sets/old/here}")
    box.write("notes.yml", "name: river")
    workflow = """println(fetch(new Data { name := chosen(0) }));
println(fetch(commit_result(chosen(1), store(chosen(2)))));"""
    build(box, workflow, f"{STRICT_GCC} -O0 -fsanitize=address")

    def commit(*arguments: str) -> Outcome:
        return box.run("./main", *arguments)

    assert commit("river", "kept", "first") == Outcome(0, "original\nfirst\n", "")
    assert commit("kept", "kept", "second") == Outcome(0, "first\nsecond\n", "")
    assert "cannot commit 'kept'" in commit("kept", "kept", "/nowhere").stderr
    large = box.write("large", "x" * 100_000)
    killed = box.shell(f"ulimit -c 0; ulimit -f 8; exec ./main raw kept '{large}'")
    assert killed.status == -signal.SIGXFSZ
    assert [path.name for path in (box.work / "committed").iterdir()] == ["kept"]
    assert commit("kept", "raw", "third").stdout == "second\nthird\n"
    assert box.read("sets/old/here/file") == "original"
    box.write("committed/mine/notes", "")
    assert "is in the way" in commit("raw", "mine", "").stderr
    assert "cannot name a dataset" in commit("raw", "../out", "").stderr
    assert "describes the dataset 'absent'" in commit("absent").stderr


def test_fixed_folders_need_a_launcher(box: Sandbox) -> None:
    write_kit(box, "kit", result="MOUNTED")
    with (box.work / "kit" / "main.py").open("a") as program:
        program.write("# On Brane, MOUNTED is /result.\n")
    workflow = 'println(fixed(commit_result("raw set", store("there"))));'
    assert "needs a launcher" in run(box, workflow).stderr
    launcher = "--launcher=env MOUNTED={result}"
    assert "--bind {data} /data" in run(box, workflow, launcher).stderr
    assert run(box, workflow, launcher + " SETS={data}") == Outcome(0, "there\n", "")
    assert "cannot start the launcher 'absent'" in run(box, workflow, "--launcher=absent").stderr


def test_a_dry_run_runs_nothing(box: Sandbox) -> None:
    write_kit(box, "kit")
    workflow = """parallel [{ die(); }, { meet("a", "b"); }];
commit_result("kept", store(fetch(new Data { name := "raw" })));"""
    calls = """kit.die()
kit.meet(me := "a", other := "b")
kit.fetch(data := IntermediateResult<raw>)
kit.store(text := "")
commit_result("kept", IntermediateResult<result_4>)
"""
    assert run(box, workflow, "--dry-run") == Outcome(0, calls, "")
    assert box.files() == ["hello.tg", "kit", "main.bs"]
    assert "a dry run ends" in run(box, 'while (number("") == 0) { }', "--dry-run").stderr
    assert is_trouble(box.tangor("--dry-run", "hello.tg"), "BraneScript")


def test_branches_end_with_the_workflow(box: Sandbox) -> None:
    """The package holds a pipe open, which therefore ends only once the package has."""
    box.write(
        "kit/container.yml",
        "name: kit\nversion: 1.0.0\nkind: ecu\nentrypoint: {kind: task, exec: run.sh}\n"
        "actions: {stay: {}}\n",
    )
    box.write("kit/run.sh", "#!/bin/sh\nexec >../sign; echo ready; exec sleep 100\n")
    box.write("main.bs", "import kit;\nparallel [{ parallel [{ stay(); }, { 1; }]; }, { 2; }];")
    os.mkfifo(box.work / "sign")
    assert box.tangor("build", "--cc=tcc", "main.bs").status == 0
    with box.start("./main") as process, (box.work / "sign").open() as sign:
        assert sign.readline() == "ready\n"
        process.terminate()
        assert select.select([sign], [], [], 60)[0] and sign.read() == ""
        assert box.finish(process).status == -signal.SIGTERM
