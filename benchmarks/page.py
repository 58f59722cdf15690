"""The page's frames in a headless Chromium whose processor is throttled, with no graphics card to help."""

import tempfile
from pathlib import Path

import numpy as np
import psutil

from benchmarks.measure import report
from sbviz.page.writing import write_page
from sbviz.scene.files import load_scene
from tests.browser import chromium, has_chromium, visit

THROTTLE = 4
SECONDS = 5
ROUNDS = 3
# The device's size and pixel density, and the scene's settings.
CASES = {
    "phone upright": ((390, 844), 3, {}),
    "phone sideways": ((844, 390), 3, {}),
    "phone, 100 blocks at top speed": ((390, 844), 3, {"chain.blocks": 100, "view.speed": 8}),
    "1080p": ((1920, 1080), 1, {}),
}

WATCH = """
    const [seconds, done] = arguments;
    const starts = [], scripts = [];
    const frame = app.frame.bind(app);
    app.frame = now => {
        const before = performance.now();
        frame(now);
        starts.push(now);
        scripts.push(performance.now() - before);
        if (now - starts[0] < 1000 * seconds) return;
        delete app.frame;
        done([starts, scripts]);
    };
"""


def busy_seconds(browser):
    metrics = browser.execute_cdp_cmd("Performance.getMetrics", {})["metrics"]
    return next(metric["value"] for metric in metrics if metric["name"] == "TaskDuration")


def watch(browser, path, size, density):
    """Frames a second; the milliseconds of each for the page's thread, and for its script; and its sharpness."""
    visit(browser, path, size, density=density)
    browser.execute_cdp_cmd("Emulation.setCPUThrottlingRate", {"rate": THROTTLE})
    browser.execute_async_script(WATCH, 4)  # the script is compiled, and finds its sharpness
    before = busy_seconds(browser)
    starts, scripts = browser.execute_async_script(WATCH, SECONDS)
    busy = busy_seconds(browser) - before
    browser.execute_cdp_cmd("Emulation.setCPUThrottlingRate", {"rate": 1})
    sharpness = browser.execute_script("return app.sharpness")
    return 1000 / np.diff(starts).mean(), 1000 * busy / len(starts), np.mean(scripts), sharpness


def main():
    if not has_chromium():
        print("It needs chromium and chromedriver.")
        return
    results = {name: [] for name in CASES}
    psutil.cpu_times_percent()  # it tells the shares since the call before
    with tempfile.TemporaryDirectory() as folder, chromium() as browser:
        browser.execute_cdp_cmd("Performance.enable", {})
        path = Path(folder) / "play.html"
        for _ in range(ROUNDS):
            for name, (size, density, settings) in CASES.items():
                write_page(load_scene("paper", settings), path)
                results[name].append(watch(browser, path, size, density))
    for name, rounds in results.items():
        frames_a_second, busy, script, sharpness = np.median(rounds, axis=0)
        report(f"{name}, throttled {THROTTLE} times", round(frames_a_second), "frames/s", at_least=60)
        report("  its thread is busy, in each frame", busy, "ms")
        report("  of which in the script", script, "ms")
        report("  its pixels along a side, over those of a still picture", sharpness)
    stolen = getattr(psutil.cpu_times_percent(), "steal", 0)
    report("time that a virtual machine's host took away", stolen, "%")
