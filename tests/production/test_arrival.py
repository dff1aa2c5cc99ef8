import bz2
import gzip
import hashlib
import io
import lzma
import zipfile

import pandas as pd
import pytest

from panelsae.config.production import ProductionSettings
from panelsae.production import arrival

TEXT = b"area,weight\n" + b"".join(b"%d,%d\n" % (i, i * i) for i in range(500))


def zipped(content):
    buffer = io.BytesIO()
    with zipfile.ZipFile(buffer, "w") as archive:
        archive.writestr("persons.csv", content)
    return buffer.getvalue()


FORMATS = {
    "csv": TEXT,
    "csv.gz": gzip.compress(TEXT),
    "csv.bz2": bz2.compress(TEXT),
    "csv.xz": lzma.compress(TEXT),
    "zip": zipped(TEXT),
    "parquet": pd.read_csv(io.BytesIO(TEXT)).to_parquet(),
}


def objection(folder, earlier, latest, suffix="csv", **settings):
    """What is wrong with the `latest` period's files, given those of the one before."""
    files = {}
    for period, contents in (("2021Q1", earlier), ("2021Q2", latest)):
        files[period] = [folder / f"{period}_{part}.{suffix}" for part in range(len(contents))]
        for file, content in zip(files[period], contents, strict=True):
            file.write_bytes(content)
    settings = ProductionSettings(**{"settle_seconds": 0} | settings)
    found = arrival.first_incomplete(files, files["2021Q2"], settings)
    return found and f"{found[0]}: {found[1][0].cause}"


@pytest.mark.parametrize("suffix", FORMATS)
def test_a_whole_file_is_taken_and_one_cut_short_is_not(tmp_path, suffix):
    whole = FORMATS[suffix]
    assert objection(tmp_path, [whole], [whole], suffix) is None
    for cut in (whole[:-3], whole[: len(whole) // 2], b""):
        assert "2021Q2: is cut short" in objection(tmp_path, [whole], [cut], suffix)


def test_text_cut_at_a_line_end_is_known_by_its_size(tmp_path):
    half = b"".join(TEXT.splitlines(keepends=True)[:300])
    assert "looks cut short" in objection(tmp_path, [TEXT], [half])
    assert objection(tmp_path, [TEXT], [half], minimum_size=0.5) is None


def test_an_exporter_that_never_ends_its_last_line_is_accepted(tmp_path):
    assert objection(tmp_path, [TEXT[:-1]], [TEXT[:-1]]) is None


def test_a_period_waits_for_all_its_files(tmp_path):
    assert "has 9 of the 10 files" in objection(tmp_path, [TEXT] * 10, [TEXT] * 9)


def test_a_checksum_decides(tmp_path):
    small = TEXT[:100]
    assert "has no 2021Q2_0.csv.sha256" in objection(
        tmp_path, [TEXT], [TEXT], require_checksums=True
    )
    (tmp_path / "2021Q2_0.csv.sha256").write_text(f"{hashlib.sha256(small).hexdigest()}  file\n")
    assert objection(tmp_path, [TEXT], [small], require_checksums=True) is None
    assert "does not have the SHA-256" in objection(tmp_path, [TEXT], [TEXT])


def test_a_file_that_grows_while_it_is_watched_is_refused(tmp_path, monkeypatch):
    waits = []

    def copy_goes_on(seconds):
        waits.append(seconds)
        with (tmp_path / "2021Q2_0.csv").open("ab") as stream:
            stream.write(b"1,1\n")

    monkeypatch.setattr(arrival.time, "sleep", copy_goes_on)
    assert "still being written" in objection(tmp_path, [TEXT], [TEXT], settle_seconds=600)
    assert 500 < waits[0] <= 600
