import dataclasses
import html
import io
import re
import shutil
import tomllib

import pytest
from helpers import example
from PIL import Image
from specimens import BENDING, FACE, TITLE, bar, bar_with_everything, is_coloured, is_red

import bogiefem
from bogiefem.core.charts import Chart, Series
from bogiefem.core.verdicts import Verdict
from bogiefem.forces.sheet import Sheet
from bogiefem.pipeline.output import write_result
from bogiefem.pipeline.plan import make_plan
from bogiefem.stresses.case_result import Resultant
from bogiefem.views.pictures import Pictures
from bogiefem.views.report.inputs import entries, limit_origin
from bogiefem.views.report.page import render

CHROMIUM = shutil.which("chromium") or shutil.which("google-chrome")


def text_of(page, section):
    content = re.search(rf'<section id="{section}">(.*?)</section>', page, re.DOTALL)[1]
    return " ".join(html.unescape(re.sub(r"<[^>]*>", " ", content)).split())


def by_hand(sheet, **rest):
    nothing = dict.fromkeys(("mesh", "material", "allowable_mpa", "loading", "convergence"))
    return dataclasses.replace(
        bar(), cases=(), calculation=sheet, checks=sheet.checks, **nothing | rest
    )


@pytest.fixture(scope="module")
def report(tmp_path_factory):
    path = tmp_path_factory.mktemp("report")
    write_result(bar_with_everything(), path, report=True)
    return path / "report.html"


@pytest.fixture(scope="module")
def opened(report):
    """The report in Chromium, with all that it complained of or asked for."""
    if CHROMIUM is None:
        pytest.skip("needs chromium")
    playwright = pytest.importorskip("playwright.sync_api")
    with playwright.sync_playwright() as driver:
        browser = driver.chromium.launch(executable_path=CHROMIUM)
        page, problems, requests = browser.new_page(), [], []
        page.set_default_timeout(300_000)
        page.on("console", lambda line: line.type == "error" and problems.append(line.text))
        page.on("pageerror", lambda error: problems.append(error))
        page.on("dialog", lambda dialog: (problems.append(dialog.message), dialog.dismiss()))
        page.on("request", lambda request: requests.append(request.url))
        page.goto(report.as_uri())
        page.locator("[role=status]").filter(has_not_text="JavaScript").wait_for()
        yield page, problems, requests
        browser.close()


def test_it_opens_without_errors_or_requests(opened, report):
    page, problems, requests = opened
    assert problems == []
    assert [url for url in requests if not url.startswith("data:")] == [report.as_uri()]
    widths = page.locator("img").evaluate_all("all => all.map(image => image.naturalWidth)")
    # Cover 2, loads 1, legend 1, convergence 2, and 4 for each case.
    assert len(widths) == 14
    assert min(widths) > 0


def test_the_3d_view_draws_turns_and_changes_case(opened):
    page, problems, _ = opened
    canvas = page.locator("canvas")

    def seen():
        return Image.open(io.BytesIO(canvas.screenshot()))

    first = seen()
    assert is_coloured(first).mean() > 0.1
    assert is_red(first).mean() > 0.03
    canvas.drag_to(canvas, target_position={"x": 200, "y": 150})
    assert (is_coloured(seen()) != is_coloured(first)).mean() > 0.05
    page.get_by_role("button").click()
    page.select_option("select", "pull")
    pulled = seen()
    assert (is_coloured(pulled) != is_coloured(first)).mean() < 0.01
    assert not is_red(pulled).any()
    assert problems == []


def test_a_users_text_stays_text(opened):
    page, _, _ = opened
    assert page.title().startswith(TITLE)
    assert page.inner_text("h1") == TITLE
    assert BENDING in page.inner_text("#verdict")
    assert FACE in page.inner_text("#cases")
    assert page.locator("#face, img[onerror]").count() == 0
    assert page.locator("script").count() == 2  # the 3D view, and its data


def test_it_prints_on_a4_without_running_over(opened):
    page, _, _ = opened
    sizes = re.findall(rb"/MediaBox \[0 0 (\d+)\S* (\d+)", page.pdf(prefer_css_page_size=True))
    assert len(sizes) > 4
    assert all(abs(int(w) - 595) <= 1 and abs(int(h) - 842) <= 1 for w, h in sizes)
    page.emulate_media(media="print")
    page.set_viewport_size({"width": 661, "height": 1000})  # 175 mm
    assert page.evaluate("document.documentElement.scrollWidth") <= 661
    page.emulate_media(media="screen")
    page.set_viewport_size({"width": 1280, "height": 720})


def test_it_holds_all_of_a_result_in_order(report):
    page = report.read_text(encoding="utf-8")
    order = "checks inputs sheet loading cases comparison convergence balance assumptions record"
    assert re.findall(r'<section id="(\w+)"', page) == order.split()
    assert re.search(
        r'id="verdict" class="fail".*?300 MPa against at most 200 MPa', page, re.DOTALL
    )
    for figure in ("101.1", "102.2", "103.3", "104.4", "105.5", "106.6", "108", "singular"):
        assert figure in text_of(page, "cases")
    assert "109.9" in text_of(page, "convergence")
    assert "111.1 222.2" in text_of(page, "comparison")
    assert "112.2" in text_of(page, "assumptions")
    assert "1.5 bogiefem's default" in text_of(page, "inputs")
    assert "add this:\n[[zone]]\n" in page


def test_the_study_in_it_is_the_study(report):
    text = re.search(r'"study">(.*?)</pre>', report.read_text(encoding="utf-8"), re.DOTALL)[1]
    assert bogiefem.Study.model_validate(tomllib.loads(html.unescape(text))) == bar().inputs


def test_a_hand_calculation_has_its_sheet_and_charts_and_no_fe_parts():
    sheet = Sheet()
    sheet.section("Rod")
    force, area = sheet.add("Force", "F", 900, "N"), sheet.add("Area", "A", 30, "mm²")
    sheet.add("Stress", "σ_rod", force / area, "MPa", at_most=40)
    sheet.charts += [Chart(TITLE, "x", "y", (Series(FACE, (0, 1), (0, 1)),))] * 2
    page = render(by_hand(sheet), Pictures())
    assert re.findall(r'<section id="(\w+)"', page) == [
        "checks",
        "inputs",
        "sheet",
        "assumptions",
        "record",
    ]
    assert "Stress σ rod = F A = 900 30 30 MPa ≤ 40 MPa pass" in text_of(page, "sheet")
    assert page.count('<figure class="chart">') == 2
    assert "<script" not in page


def test_the_balance_adds_up_what_it_lists():
    held = Resultant((-3, 0, 0), (0, 0, -2000))
    case = dataclasses.replace(
        bar().cases[0], applied=Resultant((5, 0, 0), (0, 0, 2000)), reactions={"root": held}
    )
    balance = text_of(render(dataclasses.replace(bar(), cases=(case,)), Pictures()), "balance")
    assert "root −3.0 0.0 0.0 0.00 0.00 −2.00" in balance
    assert "sum 2.0 0.0 0.0 0.00 0.00 0.00" in balance


def test_with_nothing_checked_it_says_so():
    assert "nothing is proven" in render(by_hand(Sheet()), Pictures())


def test_of_many_cases_the_worst_are_shown_and_all_are_listed():
    result = bar()
    case, check = result.cases[0], result.checks[0]
    checks = [dataclasses.replace(check, case=f"c{i}", utilisation=i / 50) for i in range(40)]
    checks[3] = dataclasses.replace(checks[3], verdict=Verdict.INCONCLUSIVE)
    cases = [dataclasses.replace(case, name=each.case) for each in checks]
    page = render(dataclasses.replace(result, cases=cases, checks=checks), Pictures())
    assert re.findall(r"</span> c(\d+)</h3>", page) == [str(i) for i in (3, *range(29, 40))]
    assert "Of the 40 cases, the 12" in text_of(page, "cases")
    assert re.findall(r" c\d+ ", text_of(page, "checks")) == [" c3 "]
    assert len(re.findall(r" c\d+ ", text_of(page, "all_checks"))) == 40


def test_inputs_have_their_units_and_limits_their_origin():
    study = example("link", {"forces.joint.radial_rating": "31 kN"})
    assert {e.key: e.text for e in entries(study.forces)}["joint.radial_rating"] == "31\u202f000 N"
    plan = make_plan(study)
    result = by_hand(plan.sheet, inputs=study, allowable_mpa=plan.part.allowables["part"])
    origins = {check.name: limit_origin(check, result) for check in result.checks}
    assert "forces.joint.radial_rating" in origins["Joint radial force"]
    assert "forces.space.length" in origins["Width"], "and not link_length, which is 150 mm too"
    assert origins["Shank tension, nominal"] == "the allowable stress"
