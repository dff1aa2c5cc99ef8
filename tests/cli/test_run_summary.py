import json

from panelsae.cli.run_summary import release_summary


def test_a_job_s_warning_names_the_indicators_that_it_is_about(tmp_path):
    about = [("a", "Jumps."), ("a", "Jumps."), ("b", "Jumps."), (None, "Weights."), ("b", "Zero.")]
    quality = {
        "period": "2020",
        "draft": False,
        "gates": [],
        "indicators": {name: {"flags": {}} for name in "abc"},
        "warnings": [{"indicator": name, "reason": reason} for name, reason in about],
    }
    (tmp_path / "quality.json").write_text(json.dumps(quality))
    (tmp_path / "totals.csv").touch()
    lines = release_summary(tmp_path, ["Jumps.", "Weights."], tmp_path / "warnings.txt", None)
    warnings = [line.removeprefix("Warning: ") for line in lines if line.startswith("Warning")]
    assert warnings == ["a, b: Jumps.", "Weights.", "b: Zero."]
