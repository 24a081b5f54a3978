"""The face of each plugin in the built bundle, rendered as MOD renders it and examined in headless Chromium."""
import itertools
import re

import pytest
from PIL import Image, ImageChops, ImageStat
from rdflib import RDFS, Graph, URIRef

from face import pictures
from face.description import FILES, read_faces
from face.stage import open_stage

KNOBS = ["drive", "tone", "level", "mix"]
MENUS = ["diodes", "bass"]
CONTROLS = "[mod-role=input-control-port], [mod-role=bypass]"
JACKS = "[mod-role$=audio-port]"
LIGHT = "[mod-role=bypass-light]"
USUAL_ZOOM = 0.5


@pytest.fixture(scope="module")
def faces(bundle):
    files = Graph().parse(bundle / "manifest.ttl").objects(URIRef("urn:verdigris:mono"), RDFS.seeAlso)
    return read_faces(bundle, [bundle / file.rpartition("/")[2] for file in files])


@pytest.fixture(scope="module")
def stage(faces):
    with open_stage(faces.values()) as opened:
        yield opened


@pytest.fixture(params=["mono", "stereo"])
def face(request, faces, stage):
    """Each plugin's face, freshly shown."""
    stage.show(faces[request.param])
    return faces[request.param]


def each(stage, selector, expression):
    """A JavaScript expression's value for every element `e` that the selector finds. There must be some."""
    values = stage.run(f"return [...document.querySelectorAll(arguments[0])].map(e => {expression})", selector)
    assert values, f"nothing matches {selector}"
    return values


def control(symbol):
    return f"[mod-role=input-control-port][mod-port-symbol={symbol}]"


def symbols(stage, selector):
    return each(stage, selector, "e.getAttribute('mod-port-symbol')")


def boxes(stage, selector, origin=".mod-pedal"):
    """Left, top, right and bottom, from the corner of `origin`."""
    x, y = each(stage, origin, "[e.getBoundingClientRect().x, e.getBoundingClientRect().y]")[0]
    return [(box["left"] - x, box["top"] - y, box["right"] - x, box["bottom"] - y)
            for box in each(stage, selector, "e.getBoundingClientRect().toJSON()")]


def can_be_hit(stage, selector):
    return all(each(stage, selector, """{
        const box = e.getBoundingClientRect();
        return e.contains(document.elementFromPoint(box.x + box.width / 2, box.y + box.height / 2));
    }"""))


def open_menu(stage, symbol):
    each(stage, control(symbol) + " .mod-enumerated-list", "e.style.display = 'block'")


def brightness(picture):
    return ImageStat.Stat(picture.convert("L")).mean[0]


def difference(one, other):
    """The largest change of any channel's mean over squares of 8 pixels, from 0 to 255."""
    assert one.size == other.size
    bands = ImageChops.difference(one.convert("RGBa").reduce(8), other.convert("RGBa").reduce(8))
    return max(highest for _, highest in bands.getextrema())


def test_both_plugins_share_the_template_stylesheet_and_controls(faces):
    mono, stereo = faces["mono"], faces["stereo"]
    assert [name for name in FILES if mono.files[name] != stereo.files[name]] == ["screenshot", "thumbnail"]
    assert mono.controls == stereo.controls
    assert [port["index"] for port in mono.controls] == list(range(len(KNOBS + MENUS)))
    assert sorted(port["symbol"] for port in mono.controls) == sorted(KNOBS + MENUS)


def test_each_control_and_jack_is_bound_to_a_real_port(stage, face):
    def real(kind, direction):
        return [port["symbol"] for port in face.ports_of(kind, direction)]

    assert symbols(stage, "[mod-role=input-control-port]") == KNOBS + MENUS
    assert set(KNOBS + MENUS) <= set(real("ControlPort", "InputPort"))
    assert symbols(stage, "[mod-widget-rotation='270']") == KNOBS
    assert symbols(stage, "[mod-widget=custom-select] [mod-role=input-control-value]") == MENUS
    assert symbols(stage, ".mod-pedal-input [mod-role=input-audio-port]") == real("AudioPort", "InputPort")
    assert symbols(stage, ".mod-pedal-output [mod-role=output-audio-port]") == real("AudioPort", "OutputPort")


def test_the_pointer_reaches_every_control_and_jack_and_can_drag_the_case(stage, face):
    for selector in [*map(control, KNOBS + MENUS), "[mod-role=bypass]", JACKS, "[mod-role=drag-handle]"]:
        assert can_be_hit(stage, selector), selector


@pytest.mark.parametrize("symbol", MENUS)
def test_a_menu_starts_shut_and_offers_every_value_inside_the_case(stage, face, symbol):
    options = control(symbol) + " [mod-role=enumeration-option]"
    assert not any(each(stage, options, "e.checkVisibility()"))
    open_menu(stage, symbol)
    port = next(port for port in face.ports if port["symbol"] == symbol)
    values = each(stage, options, "e.getAttribute('mod-port-value')")
    assert values == [str(value) for value in range(int(port["minimum"]), int(port["maximum"]) + 1)]
    assert each(stage, options, "e.textContent") == [point["label"] for point in port["scalePoints"]]
    assert can_be_hit(stage, options)
    _, _, width, height = boxes(stage, ".mod-pedal")[0]
    assert all(0 < left < right < width and bottom < height for left, _, right, bottom in boxes(stage, options))


@pytest.mark.parametrize("selector, name", [
    (LIGHT, "on"),
    (control("diodes") + " [mod-port-value='1']", "selected"),
    (control("bass") + " [mod-port-value='2']", "selected"),
])
def test_a_class_that_mod_sets_lights_its_element(stage, face, selector, name):
    for symbol in MENUS:
        open_menu(stage, symbol)

    def seen(present):
        each(stage, selector, f"e.classList.toggle('{name}', {present})")
        return brightness(stage.photograph(selector))

    assert seen("true") > seen("false") + 60


def test_the_footswitch_shows_bypass(stage, face):
    active = stage.photograph("[mod-role=bypass]")
    each(stage, "[mod-role=bypass]", "e.classList.add('on')")
    assert difference(active, stage.photograph("[mod-role=bypass]")) > 20


@pytest.mark.parametrize("symbol", KNOBS)
def test_a_knobs_pointer_turns_with_it(stage, faces, symbol):
    stage.show(faces["mono"])
    for degrees, side in [(-90, 0.12), (90, 0.88)]:
        each(stage, control(symbol), f"e.style.transform = 'rotate({degrees}deg)'")
        knob = stage.photograph(control(symbol)).convert("L")
        pointer, opposite = (knob.getpixel((int(x * knob.width), knob.height // 2)) for x in (side, 1 - side))
        assert pointer > opposite + 120


def test_every_asset_loads_from_the_bundle(stage, face):
    folder = face.files["resourcesDirectory"]
    assert all(face.files[name].parent == folder and face.files[name].is_file() for name in FILES[1:])
    assert stage.show(face) == []
    requests = stage.run("return performance.getEntriesByType('resource').map(r => [r.name, r.responseStatus])")
    assert any("/resources/" in address for address, _ in requests)
    assert all(address.startswith(stage.address + "/") and status == 200 for address, status in requests)
    # A browser loads nothing that an SVG image links to, and sets its text in whatever font there is.
    for drawing in folder.glob("*.svg"):
        assert not re.search(r'href="[^#]|url\([^#]|<text', drawing.read_text()), drawing.name


def test_no_rule_can_style_a_neighbour(stage, face):
    [root] = each(stage, ".mod-pedal > *", "e.className")
    assert re.fullmatch(r"\w+_urn_3Averdigris_3A\w+", root)
    [rules] = each(stage, "#face-style", "[...e.sheet.cssRules].map(rule => rule.selectorText ?? rule.cssText)")
    assert rules
    for selector in ",".join(rules).split(","):
        assert re.fullmatch(rf"\.{root}( [^+~]+)?", selector.strip())


def test_labels_are_legible_and_nothing_overlaps(stage, face):
    each(stage, "[mod-widget-rotation]", "e.style.transform = ''")  # a turned knob has a larger box
    parts = boxes(stage, f"{CONTROLS}, {LIGHT}, {JACKS}")
    above = {symbol: boxes(stage, control(symbol))[0] for symbol in KNOBS + MENUS}
    text_sizes = each(stage, "[mod-role=input-control-value], [mod-role=enumeration-option]",
                      "parseFloat(getComputedStyle(e).fontSize)")
    assert min(text_sizes) * USUAL_ZOOM >= 9

    stage.show_drawing(face.files["resourcesDirectory"] / "legend.svg")
    for symbol, (left, _, right, bottom) in above.items():
        [label] = boxes(stage, f"#label-{symbol}", origin="svg")
        assert (label[3] - label[1]) * USUAL_ZOOM >= 5.9, f"{symbol}: capitals smaller than those of 9px text"
        assert (label[0] + label[2]) / 2 == pytest.approx((left + right) / 2, abs=2), symbol
        assert 0 < label[1] - bottom < 20, symbol
    for a, b in itertools.combinations(parts + boxes(stage, "[id^=label-]", origin="svg"), 2):
        assert a[2] <= b[0] or b[2] <= a[0] or a[3] <= b[1] or b[3] <= a[1], f"{a} overlaps {b}"


@pytest.mark.parametrize("symbol", MENUS)
def test_menu_text_fits_even_in_a_very_wide_font(stage, faces, symbol):
    stage.show(faces["mono"], font="DejaVu Sans")
    open_menu(stage, symbol)
    options, value = (f"{control(symbol)} [mod-role={role}]" for role in ("enumeration-option", "input-control-value"))
    for label in each(stage, options, "e.textContent"):
        stage.run("document.querySelector(arguments[0]).textContent = arguments[1]", value, label)
        assert all(each(stage, f"{value}, {options}", "e.scrollWidth <= e.clientWidth")), label


def test_mod_can_find_the_jacks_in_the_screenshot(face):
    """To draw a saved pedalboard, MOD takes each opaque run in the outermost columns for a jack."""
    alpha = Image.open(face.files["screenshot"]).getchannel("A")
    for x, direction in [(0, "InputPort"), (alpha.width - 1, "OutputPort")]:
        runs = itertools.groupby(alpha.getpixel((x, y)) == 255 for y in range(alpha.height))
        assert sum(opaque for opaque, _ in runs) == len(face.ports_of("AudioPort", direction))
    width, height = Image.open(face.files["thumbnail"]).size
    assert width <= 256 and height <= 64


def test_the_screenshot_and_thumbnail_are_current(stage, face):
    fresh = pictures.screenshot(stage, face)
    assert difference(fresh, Image.open(face.files["screenshot"])) < 16, "run tools/screenshots"
    assert difference(pictures.thumbnail(fresh), Image.open(face.files["thumbnail"])) < 16, "run tools/screenshots"


def test_the_picture_of_the_case_is_current(stage, faces, root):
    committed = Image.open(faces["mono"].files["resourcesDirectory"] / "case.jpg").convert("RGBA")
    fresh = pictures.case(stage, root / "modgui/case.svg").convert("RGBA")
    assert difference(fresh, committed) < 16, "run tools/screenshots"
