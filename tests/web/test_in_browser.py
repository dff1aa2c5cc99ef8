"""The page as its readers use it. One module, as Playwright holds an event loop while open."""

import io
import re
import time
from dataclasses import replace

import numpy as np
import pandas as pd
import pytest
import shapely
from axe_playwright_python.sync_playwright import Axe
from PIL import Image

from panelsae.crossing import Crossing
from panelsae.documents.area_tables import latest_table
from panelsae.documents.bulletin_exhibits import map_classes
from panelsae.documents.indicator_figures import figures_of
from panelsae.documents.news import headline
from tests.documents.made_up import publication
from tests.documents.test_history import contents_of
from tests.quality.releases import release
from tests.quality.test_seasons import ADJUSTED, with_seasons
from tests.web.browser import CHROMIUM, DESKTOP, PHONE, Reader, chromium
from tests.web.pages import with_groups, write_page

pytestmark = [
    pytest.mark.long,
    pytest.mark.skipif(CHROMIUM is None, reason="Chromium is not installed"),
    pytest.mark.xdist_group("browser"),
]

MARKUP = "</script><img src=x onerror=alert(1)> $name & <!--"
NAMES = ["Bahía Blanca", "Sin Muestra", "Oculta", MARKUP, '=1+1, "Kota"']
# The second area has no sample in the last period, and the third is withheld.
FIRST, UNSAMPLED, WITHHELD, MARKED_UP, FORMULA = (f"01000{row}" for row in range(5))
WCAG = ["wcag2a", "wcag2aa", "wcag21a", "wcag21aa", "wcag22aa", "best-practice"]
VIEWS = [
    "#points",
    f"#map?area={UNSAMPLED}",
    f"#area?area={FIRST}",
    f"#compare?area={FIRST}&versus={UNSAMPLED}",
    "#tables?sort=-estimate",
    f"#tables?how={FIRST}",
    "#reading",
]


@pytest.fixture(scope="module")
def browser():
    with chromium() as started:
        yield started


@pytest.fixture(scope="module")
def made_up(tmp_path_factory):
    """An office whose colour is too light for text."""
    logo = tmp_path_factory.mktemp("office") / "logo.png"
    Image.new("RGB", (8, 8), "red").save(logo)
    office = {"logo": str(logo), "colours": {"primary": "#e0a030"}, "office": MARKUP}
    return publication(10, 2, 6, kinds=("rate", "mean"), names=NAMES, draft=True, **office)


@pytest.fixture(scope="module")
def file(made_up, tmp_path_factory):
    return write_page(made_up, tmp_path_factory.mktemp("web") / "release.html")


@pytest.fixture(scope="module")
def tab(browser):
    return Reader(browser)


@pytest.fixture
def reader(tab):
    tab.page.set_viewport_size(DESKTOP)
    yield tab
    faults, tab.faults = tab.faults, []
    assert faults == []


def rows_of(page, table="main table:visible"):
    script = (
        "table => [...table.tBodies[0].rows].map(row => [...row.cells].map(c => c.textContent))"
    )
    return [[plain(cell) for cell in row] for row in page.locator(table).first.evaluate(script)]


def plain(text):
    return " ".join(text.split())


def published(made_up, area, period="2022Q1", indicator="rate_0"):
    rows = made_up.rows("estimates", indicator)
    return rows.set_index(["area", "period"]).loc[area, period]


def violations(page):
    found = Axe().run(page, options={"runOnly": WCAG, "resultTypes": ["violations"]}).response
    return [(each["id"], each["nodes"][0]["html"]) for each in found["violations"]]


def overflow(page):
    return page.evaluate("document.documentElement.scrollWidth - innerWidth")


@pytest.mark.parametrize("viewport", [DESKTOP, PHONE], ids=["desktop", "phone"])
def test_every_view_meets_wcag_and_fits_the_screen(reader, file, viewport):
    reader.page.set_viewport_size(viewport)
    for view in VIEWS:
        page = reader.open(file, view)
        assert (view, violations(page), overflow(page)) == (view, [], 0)
    page.fill("#find", "a")
    assert page.locator("#find-options li").count() > 3
    assert violations(page) == []
    page.evaluate("document.querySelector('h1').style.color = '#986a1e'")
    assert [name for name, _ in violations(page)] == ["color-contrast"]
    page.reload()


def test_without_a_script_the_findings_and_latest_tables_show(browser, made_up, file):
    reader = Reader(browser, PHONE, java_script_enabled=False)
    reader.load(file)
    text = plain(reader.page.inner_text("body"))
    for key in made_up.wordings:
        figures = figures_of(made_up, key)
        assert plain(headline(figures)) in text
        for row in latest_table(figures, with_areas=True).rows:
            assert plain(" ".join(row.cells)) in text
    assert "DRAFT" in text
    assert not reader.page.locator("select:visible, input:visible, button:visible").count()


def test_an_old_browser_gets_the_plain_page(browser, file):
    reader = Reader(browser, PHONE)
    reader.context.add_init_script("delete window.DecompressionStream")
    page = reader.open(file)
    assert page.locator("table:visible").count() == 2
    assert (violations(page), overflow(page)) == ([], 0)


@pytest.mark.parametrize("language", ["en", "es", "id"])
def test_the_tables_read_as_the_bulletins(reader, tmp_path, language):
    made_up = publication(6, 2, 5, kinds=("rate", "mean"), language=language)
    estimates = made_up.tables["estimates"]
    estimates.loc[4, ["estimate", "lower", "upper", "series_break"]] = [7.25, -0.04, 10.05, True]
    file = write_page(made_up, tmp_path / "release.html")
    for key in made_up.wordings:
        page = reader.open(file, f"#tables?indicator={key}")
        shown = {row[-1]: row[:-2] for row in rows_of(page)}
        for row in latest_table(figures_of(made_up, key), with_areas=True).rows:
            if not row.kind:
                assert shown[row.cells[0]] == list(map(plain, row.cells[1:]))
    assert page.get_attribute("html", "lang") == language
    page = reader.open(file, "#area?indicator=mean_1&how=010000")
    written = made_up.amounts["mean_1"].full(published(made_up, FIRST, indicator="mean_1").estimate)
    assert page.inner_text("dialog .value") == written
    if language != "en":
        assert not re.search(r"\b(the|of|and|is)\b", page.inner_text("body"))


def test_a_column_sorts_by_its_numbers_with_withheld_figures_last(reader, made_up, file):
    page = reader.open(file, "#tables?indicator=mean_1")
    latest = made_up.rows("estimates", "mean_1").query("period == '2022Q1'")
    for ascending in (False, True):
        page.get_by_role("button", name="Estimate").press("Enter")
        wanted = latest.sort_values("estimate", ascending=ascending)["area"].tolist()
        assert [row[-1] for row in rows_of(reader.settled())[1:]] == wanted
        assert wanted[-1] == WITHHELD
        assert page.locator("[aria-sort] :focus").count() == 1


def test_the_map_colours_each_area_as_the_legend_says(reader, made_up, file):
    page = reader.open(file, "#map")
    page.get_by_label("Indicator").select_option(label="Spending per person")
    reader.settled().get_by_label("Period", exact=True).select_option(label="Quarter 3 2021")
    rows = made_up.rows("estimates", "mean_1").query("period == '2021Q3'").set_index("area")
    colours = made_up.edition.release.colours
    classes, legend = map_classes(rows["estimate"].to_numpy(), made_up.amounts["mean_1"], colours)
    shapes = reader.settled().locator("[data-place]")
    fills = shapes.evaluate_all("all => all.map(x => [x.dataset.place, x.getAttribute('fill')])")
    assert dict(fills) == {
        area: legend[at].colour for area, at in zip(rows.index, classes, strict=True)
    }
    assert page.locator(".legend li:visible").all_inner_texts()[0] == legend[0].label
    page.locator(f"[data-place='{FIRST}']").click()
    assert f"{rows.loc[FIRST, 'estimate']:,.0f}" in reader.settled().inner_text(".card")


def test_the_keyboard_finds_an_area_and_opens_a_figure(reader, made_up, file):
    page = reader.open(file)
    page.reload()
    reader.settled().keyboard.press("Tab")
    page.keyboard.press("Tab")
    page.keyboard.type("bahia")
    page.keyboard.press("Enter")
    assert reader.settled().inner_text("h2:visible") == "Bahía Blanca"
    for _ in range(20):
        page.keyboard.press("Tab")
        if page.locator(".opener:focus").count():
            break
    page.keyboard.press("Enter")
    row, text = published(made_up, FIRST), reader.settled().inner_text("dialog")
    assert f"The sample alone gives {row['direct']:.1f}%" in text
    assert f"Respondents behind this figure: {row['n']}." in text
    *parts, whole = (
        float(x.replace("\N{MINUS SIGN}", "-")) for _, x in rows_of(page, "dialog table")
    )
    assert parts[0] == pytest.approx(0.9 * row["model"], abs=1e-3)
    assert sum(parts) == pytest.approx(whole, abs=1e-9)
    assert whole == pytest.approx(row["estimate"], abs=1e-3)
    page.keyboard.press("Escape")
    page.wait_for_url(lambda url: "how=" not in url)
    assert reader.settled().locator(".tiles .opener:focus").count() == 1


def test_an_area_is_drawn_with_its_direct_estimates_and_its_province(reader, made_up, file):
    page = reader.open(file, f"#area?area={FIRST}")
    own = made_up.rows("estimates", "rate_0").query(f"area == '{FIRST}'")
    province = made_up.rows("provinces", "rate_0").query("province == '01'")
    chart = page.locator(".chart:visible")
    paths = chart.locator("path.estimate").evaluate_all("all => all.map(x => x.getAttribute('d'))")
    dots = chart.locator("circle.direct").evaluate_all("all => all.map(x => x.cy.baseVal.value)")
    heights = [float(y) for path in paths for y in re.findall(r" ([\d.]+)", path)] + dots
    ticks = chart.locator("text[text-anchor=end]").evaluate_all(
        "all => all.map(x => [x.getAttribute('y') - 4, Number(x.textContent)])"
    )
    read_off = np.polyval(np.polyfit(*np.transpose(ticks), 1), heights)
    wanted = [*province["estimate"], *own["estimate"], *own["direct"]]
    np.testing.assert_allclose(read_off, wanted, atol=1e-3)


def test_two_areas_differ_only_where_the_interval_of_the_difference_excludes_zero(reader, tmp_path):
    made_up = publication(5, 1, 1, location=None)
    # The difference has a standard error of 0.5. The areas' own intervals overlap in both pairs.
    figures = [[8.0, 0.3], [8.99, 0.4], [8.97, 0.4]]
    made_up.tables["estimates"].loc[[0, 3, 4], ["estimate", "se"]] = figures
    names, file = made_up.areas["name"], write_page(made_up, tmp_path / "release.html")
    page = reader.open(file, f"#compare?area={FIRST}")
    verdicts = []
    for other in (3, 4, 2):
        page.fill("#find-second", names[other])
        page.keyboard.press("Enter")
        verdicts.append(plain(reader.settled().inner_text(".verdict")))
    assert verdicts[0].startswith(f"Clearly higher in {names[3]} than in {names[0]}")
    assert "1.0 percentage points above" in verdicts[0]
    assert "+0.01 to +1.97, excludes zero" in verdicts[0]
    assert verdicts[1].startswith("No clear difference")
    assert verdicts[2].startswith("No comparison can be made")


def test_a_change_in_money_has_its_currency_first(reader, made_up, file):
    changes = made_up.rows("changes", "mean_1").query("area == @FIRST and period == '2022Q1'")
    page = reader.open(file, f"#area?indicator=mean_1&area={FIRST}&how={FIRST}")
    assert len(changes) == 2
    for change in changes["change"]:
        written = plain(figures_of(made_up, "mean_1").amounts.short(change, signed=True))
        assert written in plain(page.inner_text(".tiles:visible"))
        assert f": {written} (" in plain(page.inner_text("dialog"))


def test_a_total_is_not_drawn_against_its_province_s(reader, tmp_path):
    file = write_page(publication(4, 2, 4, kinds=("total",)), tmp_path / "release.html")
    for view in ("#points", f"#area?area={FIRST}"):
        assert reader.open(file, view).locator("path.estimate:visible").count() == 1


def test_a_download_has_the_published_rows(reader, made_up, file):
    page = reader.open(file, "#tables")
    with page.expect_download() as download:
        page.get_by_role("button", name="Download all periods").click()
    assert download.value.suggested_filename == "DRAFT_rate_0_area.csv"
    found = pd.read_csv(io.BytesIO(download.value.path().read_bytes()), dtype={"area": str})
    found, wanted = found.query("level == 'area'"), made_up.rows("estimates", "rate_0")
    for name in ("area", "period", "flag"):
        assert found[name].tolist() == wanted[name].tolist()
    for name in ("estimate", "se", "lower", "upper", "direct", "direct_se", "n", "count"):
        np.testing.assert_allclose(found[name], wanted[name].astype(float), 0, 1e-4)
    names = found.groupby("area")["name"].first()
    assert names[[FIRST, MARKED_UP, FORMULA]].tolist() == [NAMES[0], MARKUP, f"'{NAMES[4]}"]


def test_a_link_gives_the_same_view_and_a_stray_one_says_so(browser, reader, file):
    page = reader.open(file, "#tables")
    page.get_by_label("Province", exact=True).select_option(index=2)
    reader.settled().get_by_label("Period", exact=True).select_option(index=3)
    reader.settled().get_by_role("button", name="RSE").click()
    seen = reader.settled().inner_text("main")
    assert Reader(browser).open(file, f"#{page.url.partition('#')[2]}").inner_text("main") == seen
    page.go_back()
    assert not reader.settled().locator("[aria-sort]").count()
    assert not page.is_visible("#stray")
    page = reader.open(file, f"#area?period=1999Q1&how={FIRST}")
    assert page.is_visible("#stray")
    assert not page.is_visible("dialog")


def test_names_stay_text(reader, file):
    for view in ("map", "area", "compare", "tables"):
        page = reader.open(file, f"#{view}?area={MARKED_UP}&versus={FIRST}&how={MARKED_UP}")
        assert MARKUP in page.inner_text("main")
        assert page.inner_text("dialog h2") == MARKUP
        assert page.locator("img").count() == 1


def test_a_withheld_figure_tells_nothing(reader, file):
    page = reader.open(file, f"#area?area={WITHHELD}&how={WITHHELD}")
    assert page.locator(".value:visible").first.inner_text() == "x"
    text = page.inner_text("dialog").replace("Quarter 1 2022", "")
    assert "withheld" in text
    assert not re.search(r"\d", text)


@pytest.mark.parametrize(
    "shape",
    [
        {"areas": 1, "provinces": 1, "periods": 1, "location": None},
        {"areas": 4, "periods": 26, "last": "2023M02", "location": "points"},
        {"areas": 4, "periods": 2, "last": "2020", "aggregates": False},
    ],
)
def test_releases_of_other_shapes_show_every_view(reader, tmp_path, shape):
    file = write_page(publication(**shape), tmp_path / "release.html")
    reader.page.set_viewport_size(PHONE)
    for view in ("points", "map", "area", "compare", "tables"):
        for place in (FIRST, "total/"):
            page = reader.open(file, f"#{view}?area={place}&how={place}")
            assert page.is_visible("dialog")
            assert not re.search(r"NaN|null|undefined|false", page.inner_text("body"))
            assert overflow(page) == 0


def test_points_along_a_strip_are_tiles_where_there_is_room_and_dots_on_a_phone(reader, tmp_path):
    made_up = publication(12, 2, 1, location="points")
    made_up.areas["lon"] /= 20
    page = reader.open(write_page(made_up, tmp_path / "release.html"), "#map")
    assert sorted(page.locator(".tile-name").all_inner_texts()) == sorted(made_up.areas["name"])
    assert violations(page) == []
    page.set_viewport_size(PHONE)
    page.wait_for_selector("circle[data-place]")
    assert page.locator("circle[data-place]").count() == 12


def test_adjusted_and_annual_figures_are_the_published_ones(reader, tmp_path):
    tables, report = release(tmp_path, with_seasons(), context=ADJUSTED)
    contents, file = contents_of(tables, report), tmp_path / "release.html"
    page = reader.open(write_page(contents, file), "#tables")
    shown = {row[-1]: row[:-2] for row in rows_of(page)}
    bulletin = latest_table(figures_of(contents, "jobless"), with_areas=True)
    assert "points, adjusted" in page.inner_text("main table:visible thead")
    for row in bulletin.rows:
        if not row.kind:
            assert shown[row.cells[0]] == list(map(plain, row.cells[1:]))
    page = reader.open(file, "#area?area=1a")
    assert "Change on Q3 2022 (seasonally adjusted)" in page.inner_text(".tiles:visible")
    assert page.locator("path.adjusted").count() == 1
    years = tables["annual"].query("area == '1a'")[::-1]
    wanted = [[row.year, f"{row.lower:.1f}", f"{row.upper:.1f}"] for row in years.itertuples()]
    assert [[row[0], *row[2:4]] for row in rows_of(page)] == wanted
    assert violations(page) == []


def test_a_group_can_be_chosen_and_has_its_own_figures(reader, tmp_path):
    contents = with_groups(publication(6, 2, 5, kinds=("rate", "mean")))
    page = reader.open(write_page(contents, tmp_path / "release.html"), "#points")
    assert "higher among women" in page.inner_text("main")
    page.get_by_role("link", name="Tables").click()
    reader.settled().get_by_label("Group", exact=True).select_option(label="Women")
    rows = contents.tables["groups"].query("group == 'women' and period == '2022Q1'")
    shown = {row[-1]: row[1].split()[-1] for row in rows_of(reader.settled())[1:]}
    assert list(shown.values()) == ["x" if np.isnan(x) else f"{x:.1f}" for x in rows["estimate"]]
    with page.expect_download() as download:
        page.get_by_role("button", name="Download this table").click()
    assert set(pd.read_csv(download.value.path())["group"]) == {"women"}
    for view in ("Map", "District"):
        page.get_by_role("link", name=view, exact=True).click()
        assert "Unemployment rate: Women" in reader.settled().inner_text(".subtitle:visible")
    page.locator(".opener:visible").first.click()
    assert not re.search(r"NaN|null|undefined", reader.settled().inner_text("dialog"))
    page.keyboard.press("Escape")
    page.wait_for_url(lambda url: "how=" not in url)
    reader.settled().get_by_label("Indicator").select_option(index=1)
    assert "Women" not in reader.settled().inner_text(".subtitle:visible")
    assert not page.is_visible("#choose-group")


def test_a_typed_link_finds_a_crossing_s_group(reader, tmp_path):
    crossing = Crossing.of({"sex": ["men", "women"], "age": ["young", "older"]})
    file = write_page(with_groups(publication(3, 1, 1), crossing), tmp_path / "release.html")
    page = reader.open(file, "#tables?group=sex+age/women+young")
    assert "Women, " in page.inner_text(".subtitle:visible")
    assert not page.is_visible("#stray")


def test_514_districts_and_20_quarters_are_small_and_start_quickly(browser, tmp_path):
    """By the processor's time, which a busy machine does not lengthen. `-s` prints the figures."""
    made_up = publication(514, 38, 20)
    wiggly = [shape.segmentize(0.004) for shape in shapely.from_wkb(made_up.boundaries["geometry"])]
    wiggly = shapely.transform(wiggly, lambda xy: xy + 0.002 * np.sin(700 * xy[:, ::-1]))
    made_up = replace(
        made_up, boundaries=made_up.boundaries.assign(geometry=shapely.to_wkb(wiggly))
    )
    file = write_page(made_up, tmp_path / "release.html")
    print(f"\n{file.stat().st_size / 1e6:.2f} MB")
    assert file.stat().st_size < 5e6
    for view in ("#points", "#map", "#tables"):
        reader = Reader(browser)
        meter = reader.context.new_cdp_session(reader.page)
        meter.send("Performance.enable", {"timeDomain": "threadTicks"})
        started = time.perf_counter()
        reader.open(file, view).evaluate("new Promise(requestAnimationFrame)")
        waited = time.perf_counter() - started
        used = {x["name"]: x["value"] for x in meter.send("Performance.getMetrics")["metrics"]}
        print(f"{view}: {used['TaskDuration']:.2f} s of processor time, {waited:.2f} s in all")
        assert 0 < used["TaskDuration"] < 2
        reader.context.close()
