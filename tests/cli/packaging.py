"""What ships beside the command: its version, the shells' completions, and the table of idioms."""

import re

from cli.sandbox import SILENCE, Sandbox, is_trouble
from harness.cases import ROOT

# Each line that is being typed, and some of what it may become.
COMPLETIONS = {
    "tangor bu": {"build"},
    "tangor emit --hea": {"--header"},
    "tangor build --target w": {"windows", "wasm"},
    "tangor check --warn unused-v": {"unused-variable"},
    "tangor explain type-mis": {"type-mismatch"},
    "tangor emit hel": {"hello.tg"},
    "tangor fmt --hea": set(),
}

BASH = """source <(tangor completions bash)
for line; do
    read -ra COMP_WORDS <<<"$line"
    COMP_CWORD=$((${#COMP_WORDS[@]} - 1)) COMPREPLY=()
    _tangor
    echo "${COMPREPLY[*]}"
done"""

FISH = """tangor completions fish | source
for line in $argv; echo (complete -C $line | string split -f1 \\t); end"""

# A shell in a terminal of its own types the line and a tab, and prints what the line has become.
ZSH = """tangor completions zsh >_tangor
zmodload zsh/zpty
zpty inner zsh -f
zpty -w inner 'fpath=($PWD $fpath); autoload compinit; compinit -uD; setopt menu_complete'
zpty -w inner 'tangor() { print -r -- "<$@[-1]>" }'
for line; do
    zpty -w inner "$line"$'\\t'
    zpty -r inner said '*<[^$]*>*'
    print -r -- ${${said##*<}%%>*}
done"""


def test_one_version_everywhere(box: Sandbox) -> None:
    version = box.tangor("--version").stdout.split()[1]
    for name, form in {
        "NEWS.md": r"^## (\S+)",
        "debian/changelog": r"^tangor \((\S+)\)",
        "editors/vscode/package.json": r'"version": "(\S+)"',
    }.items():
        assert re.findall(form, (ROOT / name).read_text("utf-8"), re.MULTILINE)[0] == version


def test_completions(box: Sandbox) -> None:
    for command in (["bash", "-c", BASH, "bash"], ["fish", "--no-config", "-c", FISH]):
        offered = box.run(*command, *COMPLETIONS).stdout.splitlines()
        assert [set(line.split()) for line in offered] == list(COMPLETIONS.values())
    chosen = box.run("zsh", "-f", "-c", ZSH, "zsh", *COMPLETIONS).stdout.split()
    for word, (line, wanted) in zip(chosen, COMPLETIONS.items(), strict=True):
        assert word.rstrip("=") in (wanted or {line.split()[-1]})
    assert is_trouble(box.tangor("completions", "csh"), "bash, zsh or fish")


def test_the_table_of_idioms_is_tangor(box: Sandbox) -> None:
    table = (ROOT / "docs" / "comparison.md").read_text("utf-8").split("\n## ")[0]
    idioms = re.findall(r"`([^`]+)` \|$", table, re.MULTILINE)
    assert len(idioms) > 20
    box.write("idioms.tg", "var (a, b, c, x, y, xs) = (true, true, true, 1, 2, [1])\n")
    with (box.work / "idioms.tg").open("a") as script:
        script.write("\n".join(idioms))
    assert box.tangor("check", "--allow=all", "idioms.tg") == SILENCE
