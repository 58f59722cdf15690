"""Make every picture in this folder anew: python screenshots/regenerate.py"""

import shutil
import tempfile
from pathlib import Path

from phones import photograph

from sbviz.cli import main

HERE = Path(__file__).parent
PICTURES = {
    "avalanche.gif": "--start 182.5 --end 196 --set view.speed=0.6 --size 832x468 --text-size 1.15 --fps 20",
    "window.png": "--start 234.6",
    "crash.png": "--start 5052.4 --set view.spotlight=[5049,5054]",
    "light.png": "--theme light --bare --size 1280x720 --start 215.1",
    "statistics.png": "--start 20677 --panels chain,index,distribution,avalanches,horizons",
    "overlays.png": '--set view.overlays=["forces","loads","units"] --panels closeup,phase,energy --start 212.3',
    "scoreboard.png": "--panels scoreboard --size 1280x720",
    "lecture.png": "lecture --step 8 --seconds 22 --size 1280x720",
}

for name, arguments in PICTURES.items():
    assert main(["record", *arguments.split(), "-o", str(HERE / name)]) == 0
assert (HERE / "avalanche.gif").stat().st_size < 7_000_000, "the README's GIF must stay under 7 MB"
with tempfile.TemporaryDirectory() as folder:
    assert main(["figures", "-o", folder]) == 0
    shutil.copy(Path(folder) / "figure-6-return-distributions.png", HERE / "distributions.png")
photograph(HERE / "page.png")
