"""A browser with no window on the screen, for the tests, the benchmark and the screenshot of the page.

The tests use Chromium, unless the variable SBVIZ_BROWSER is "firefox" or "webkit". Only Chromium has
`execute_cdp_cmd`, which emulates a phone. In the other two, a test is skipped where it first calls that.
"""

import json
import os
import shutil
import subprocess
from contextlib import contextmanager
from pathlib import Path

ENGINE = os.environ.get("SBVIZ_BROWSER", "chromium")
PROGRAMS = {
    "chromium": ("chromium", "chromedriver"),
    "firefox": ("firefox-esr", "geckodriver"),
    "webkit": ("WebKitWebDriver", "Xvfb"),
}
FLAGS = "headless disable-gpu disable-quic no-first-run disable-background-networking disable-component-update"


def has_chromium():
    return all(map(shutil.which, PROGRAMS["chromium"]))


def chromium():
    from selenium import webdriver

    options = webdriver.ChromeOptions()
    options.binary_location = shutil.which("chromium")
    options.set_capability("goog:loggingPrefs", {"browser": "SEVERE"})
    for flag in FLAGS.split():
        options.add_argument(f"--{flag}")
    # Its own address bar is made of web pages, which cost as much as the pages under test.
    options.add_argument("--disable-features=InitialWebUI,WebUIOmniboxPopup,WebUIOmniboxAimPopup")
    if hasattr(os, "geteuid") and os.geteuid() == 0:
        options.add_argument("--no-sandbox")  # it will not start as root without
    return webdriver.Chrome(options, webdriver.ChromeService(shutil.which("chromedriver")))


def _firefox():
    from selenium import webdriver

    options = webdriver.FirefoxOptions()
    options.binary_location = shutil.which("firefox-esr")
    options.add_argument("--headless")
    driver = webdriver.Firefox(options, webdriver.FirefoxService(shutil.which("geckodriver")))
    execute = driver.execute_script

    def execute_in_page(script, *arguments):
        """Firefox runs a driver's script in a scope of its own, from which the page's constants cannot be seen."""
        source = json.dumps(f"(function () {{ {script}\n}})")
        return execute(f"if (window.errors) return window.eval({source})(...arguments); {script}", *arguments)

    driver.execute_script = execute_in_page
    return driver


@contextmanager
def _webkit():
    """It cannot run without a display, so it gets a virtual one."""
    from selenium import webdriver

    command = ["Xvfb", "-displayfd", "1", "-screen", "0", "2000x1300x24"]
    with subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL, text=True) as server:
        try:
            display = {"DISPLAY": f":{server.stdout.readline().strip()}", "WEBKIT_DISABLE_COMPOSITING_MODE": "1"}
            service = webdriver.WebKitGTKService(shutil.which("WebKitWebDriver"), env=os.environ | display)
            with webdriver.WebKitGTK(webdriver.WebKitGTKOptions(), service) as driver:
                yield driver
        finally:
            server.terminate()


@contextmanager
def chosen_browser():
    """For a fixture. Without Chromium the test is skipped, but a browser that was asked for by name must be there."""
    import pytest

    if missing := [program for program in PROGRAMS[ENGINE] if not shutil.which(program)]:
        give_up = pytest.fail if "SBVIZ_BROWSER" in os.environ else pytest.skip
        give_up(f"it needs {' and '.join(missing)}")
    pytest.importorskip("selenium", reason="selenium, of the dev extra, is not installed")
    with {"chromium": chromium, "firefox": _firefox, "webkit": _webkit}[ENGINE]() as driver:
        if ENGINE != "chromium":
            driver.execute_cdp_cmd = lambda name, _: pytest.skip(f"only Chromium has {name}")
        yield driver


def visit(browser, path, size=(390, 844), *, density=1, theme="dark", motion="no-preference"):
    """Open a file as a device of that size would. One that is less than 500 pixels on a side is a phone."""
    width, height = size
    is_phone = min(size) < 500
    if "goog:chromeOptions" not in browser.capabilities:
        _visit_in_frame(browser, Path(path), size, theme, motion)
        return
    metrics = {"width": width, "height": height, "deviceScaleFactor": density, "mobile": is_phone}
    wishes = {"prefers-color-scheme": theme, "prefers-reduced-motion": motion}
    features = [{"name": name, "value": value} for name, value in wishes.items()]
    browser.execute_cdp_cmd("Emulation.setDeviceMetricsOverride", metrics)
    browser.execute_cdp_cmd("Emulation.setTouchEmulationEnabled", {"enabled": is_phone})
    browser.execute_cdp_cmd("Emulation.setEmulatedMedia", {"features": features})
    browser.get(Path(path).absolute().as_uri())


def _visit_in_frame(browser, path, size, theme, motion):
    """A frame stands in for the device's screen, and a copy of the file has its media queries answered already."""
    text = path.read_text(encoding="utf-8")
    answers = {"prefers-color-scheme: light": theme == "light", "prefers-reduced-motion: reduce": motion == "reduce"}
    for query, is_true in answers.items():
        text = text.replace(query, "min-width: 0px" if is_true else "min-width: 99999px")
    listener = "<script>errors = []; addEventListener('error', (event) => errors.push(event.message))</script>"
    path.with_name("framed.html").write_text(text.replace("<title>", f"{listener}<title>", 1), encoding="utf-8")
    width, height = size
    host = path.with_name("host.html")
    host.write_text(f'<body style="margin: 0"><iframe src="framed.html" width={width} height={height} frameborder=0>')
    browser.set_window_size(max(width + 40, 1200), max(height + 200, 1100))
    browser.get(host.absolute().as_uri())
    browser.execute_script("document.querySelector('iframe').focus()")
    browser.switch_to.frame(0)


def forbidding(policy, path):
    """A copy of a page, as a site with that policy serves it."""
    charset = '<meta charset="utf-8">'
    rule = f'<meta http-equiv="Content-Security-Policy" content="{policy}">'
    copy = Path(path).with_name("stored.html")
    copy.write_text(Path(path).read_text(encoding="utf-8").replace(charset, charset + rule), encoding="utf-8")
    return copy


def errors_in(browser):
    """Those of the page that was visited last."""
    if ENGINE == "chromium":
        return [entry["message"] for entry in browser.get_log("browser")]
    return browser.execute_script("return window.errors ?? []")


def play(browser, seconds, fps=60):
    """Play on for exactly so long. Open the page with reduced motion, so that it stands still before and after."""
    script = """
        const [frames, seconds] = arguments;
        app.isPaused = false;
        for (let frame = 0; frame < frames; frame++) app.tick(seconds);
        app.wake();
        app.showControls();
        app.sleep();
        app.isPaused = true;
    """
    browser.execute_script(script, round(seconds * fps), 1 / fps)
