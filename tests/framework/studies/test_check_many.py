"""`check` on several processes, and under `--watch`."""

import json
import shutil

import surgecheck
from surgecheck.cli.reviewing import batch_reviews
from surgecheck.documents import document_parser


def test_a_folder_gives_the_same_report_on_two_processes(cli, folder):
    (folder / "many").mkdir()
    for name in "ac":
        shutil.copy("michaud.yaml", f"many/{name}.yaml")
    (folder / "many/b.yaml").write_text("gate: [")
    one, two = (cli("check", "many", "-r", "head.yaml", "-f", "json", "-j", n) for n in (1, 2))
    assert one == two
    assert [d["verdict"] for d in json.loads(two.out)["designs"]] == ["fail", "error", "fail"]


def test_a_crash_on_one_design_spares_the_others(cli, folder, monkeypatch):
    def check(design, *given, **options):
        review = surgecheck.check(design, *given, **options)
        return review if review.file == "michaud.yaml" else 1 / 0

    monkeypatch.setattr(batch_reviews, "check", check)
    ran = cli("check", "other.yaml", "michaud.yaml", "-f", "json")
    assert [d["verdict"] for d in json.loads(ran.out)["designs"]] == ["error", "pass"]
    assert "ZeroDivisionError" in ran.err


def test_watch_follows_every_kind_of_save(folder, launch, wait_until):
    design, ruleset, log = folder / "michaud.yaml", folder / "head.yaml", folder / "log.txt"
    good, limit = design.read_text(), ruleset.read_text()
    with log.open("w") as stream:
        arguments = ("check", design, "-r", ruleset, "--watch", "-o", "report.json")
        launch("surgecheck", *arguments, stdout=stream, stderr=stream)

    def shows(verdict):
        report = folder / "report.json"
        wait_until(report.exists)
        wait_until(lambda: json.loads(report.read_bytes())["designs"][0]["verdict"] == verdict)

    shows("fail")
    (folder / "draft").write_text(good.replace("10 s", "20 s"))
    (folder / "draft").replace(design)
    shows("pass")
    ruleset.write_text("rules: [")
    shows("error")
    ruleset.write_text(limit.replace("340", "310"))
    shows("fail")
    design.unlink()
    shows("error")
    design.write_text(good.replace("10 s", "90 s"))
    shows("pass")
    assert "Traceback" not in log.read_text()


def test_a_design_in_a_folder_is_parsed_once(cli, folder, monkeypatch):
    parse, parsed = document_parser.parse_document, []
    monkeypatch.setattr(
        document_parser,
        "parse_document",
        lambda text, file: parsed.append(file) or parse(text, file),
    )
    (folder / "earlier.txt").touch()
    cli("check", ".", "-o", "earlier.txt")
    assert parsed.count("michaud.yaml") == 1
