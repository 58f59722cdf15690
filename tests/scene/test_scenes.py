from pathlib import Path

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import sbviz
from sbviz import InputError
from sbviz.scene.files import builtin_scenes, load_scene, parse_scene, parse_settings
from sbviz.scene.format import Scene
from tests.helpers import reopened


def test_the_paper_scene_is_the_defaults():
    assert load_scene("paper") == Scene()


@pytest.mark.parametrize("name", builtin_scenes())
def test_builtin_scenes_survive_saving(name):
    assert reopened(load_scene(name)) == load_scene(name)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("[chain]\nblcks = 3", "unknown key 'chain.blcks'. Did you mean 'chain.blocks'?"),
        ("blocks = 3", "Did you mean 'chain.blocks'?"),
        ("chain.blocks = 'many'", "chain.blocks must be a whole number from 1 up to 1,000, not 'many'"),
        ("chain.blocks = 1001", "not 1001"),
        ("chain.blocks = true", "not true"),
        ("belt.speed = nan", "belt.speed must be a number"),
        ("time.dt = inf", "time.dt must be"),
        ("belt.min_speed = 200", "min_speed (200) is above max_speed (100)"),
        ("chain = 3", "chain must be a table"),
        ("format = 2\nnovelty = 1", "Upgrade sbviz"),
        ("title = ", "not valid TOML"),
        ("view.panels = ['chian']", "Did you mean 'chain'?"),
        ("[[steps]]\n[[steps]]\ncaptoin = ''", "step 2: unknown key 'captoin'. Did you mean 'caption'?"),
        ("[[steps]]\n[[steps]]\nchain.blocks = 0", "step 2: chain.blocks must be"),
        ("[[steps]]\nview.zoom = 99", "step 1: view.zoom must be"),
        ("[[steps]]\nactions = [{belt.sped = 1}]", "step 1: action 1: unknown key 'belt.sped'"),
        ("[[actions]]\ntime.dt = 0.1", "action 1: seed, time and a twin's nudge can change only"),
        ("[[actions]]\ntwin.nudge = 0.1", "a twin's nudge can change only"),
        ("[[steps]]\nview.panels = ['forces']", "Put it in view.overlays"),
        ("view.overlays = ['friction']", "Put it in view.panels"),
        ("actions = [{seconds = 5}]", "day = 213"),
        ("twin.belt.randm = false", "in the twin, unknown key 'belt.randm'. Did you mean 'belt.random'?"),
        ("[[actions]]\ntwin.chain.blocks = 0", "action 1: in the twin, chain.blocks must be"),
        ("[[actions]]\ntwin.blet.random = true", "Did you mean 'twin.belt'?"),
        ("[[steps]]\nactions = [{step = 5, day = 3}]", "step 1: action 1: it has both a step and a day"),
        ("[[actions]]\nstep = 9\nbelt.speed = 1\n[[actions]]\nstep = 3\nbelt.speed = 2", "action 2: its step, 3"),
    ],
)
def test_mistakes_are_explained(text, message):
    with pytest.raises(InputError) as error:
        parse_scene(text)
    assert message in str(error.value)


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "utf-16-be", "cp1252"])
def test_notepad(encoding):
    Path("scene.toml").write_bytes('title = "Marché à ressorts"\r\n[chain]\r\nblocks = 4\r\n'.encode(encoding))
    scene = load_scene("scene.toml")
    assert (scene.title, scene.chain.blocks) == ("Marché à ressorts", 4)


def test_settings_as_people_type_them():
    typed = ["belt.random=False", "time.dt = .005", "title=1929", "view.camera=rows"]
    assert parse_settings(typed) == {"belt.random": False, "time.dt": 0.005, "title": "1929", "view.camera": "rows"}


def test_a_format_1_take_still_gives_its_run():
    run = sbviz.simulate(Path(__file__).with_name("take-format-1.toml"), days=260)
    assert run.index[-1] == 2371.8696510198665


KEYS = [
    "seed",
    "title",
    "format",
    "chain",
    "chain.blocks",
    "belt.speed",
    "view.panels",
    "view.spotlight",
    "steps",
    "hold",
    "x",
]
VALUES = ["1", "-1", "1e400", "nan", "'a'", "true", "[]", "[1, 2]", "[{}]", "{}", "{a = 1}", "1979-05-27", "9" * 30]
lines = st.sampled_from(["[[steps]]", "[[actions]]", "[[steps.actions]]", "[view]"]) | st.builds(
    "{} = {}".format, st.sampled_from(KEYS), st.sampled_from(VALUES)
)


@settings(max_examples=400)
@given(st.binary(max_size=60) | st.lists(lines, max_size=4).map(lambda lines: "\n".join(lines).encode()))
def test_any_bytes_give_a_scene_or_a_clear_error(data):
    Path("any.toml").write_bytes(data)
    try:
        assert isinstance(load_scene("any.toml"), Scene)
    except InputError as error:
        assert str(error).startswith("any.toml: ")


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        (".".join("a" * 30_000) + " = 1", "nested"),
        ("[view]\n" + ".".join(['"a"'] * 2000) + " = 1", "nested"),
        ("view = " + "[" * 2000 + "]" * 2000, "nested"),
        ("actions = [" + "{}," * 1_000_001 + "]", "1,000,001 actions"),
    ],
    ids=range(4),
)
def test_a_scene_past_the_limits_is_refused_before_any_work(text, cause):
    Path("huge.toml").write_text(text)
    with pytest.raises(InputError, match=cause):
        load_scene("huge.toml")


@pytest.mark.parametrize(
    "text",
    [
        "actions = [{goto = 9007199254740992}]",
        "chain.blocks = 1000\nbelt = {random = false, speed = 0.01}",
        "[[steps]]\nday = 10_000_000\ntime.steps_per_day = 100_000",
    ],
)
def test_a_scene_that_takes_hours_opens_with_an_estimate(text, caplog):
    load_scene("lecture")
    assert not caplog.text
    Path("long.toml").write_text(text)
    load_scene("long.toml")
    assert "hours of computing" in caplog.text


def test_a_users_file_beats_a_later_built_in_name_but_a_folder_does_not():
    for name in ("earthquakes", "paper"):
        Path(name).write_text("chain.blocks = 7")
    Path("five-blocks").mkdir()
    assert [load_scene(name).chain.blocks for name in ("earthquakes", "paper", "five-blocks")] == [7, 30, 5]


def test_an_action_can_name_its_day_whatever_a_days_length():
    Path("days.toml").write_text("actions = [{day = 7, belt.random = false}]")
    for steps in (500, 300):
        speeds = sbviz.simulate("days.toml", 10, settings={"time.steps_per_day": steps}).belt_speed
        assert (speeds == 9.5).tolist() == [False] * 7 + [True] * 3


def test_dots_and_brackets_in_text_are_no_nesting():
    text = "a.b" * 20 + "[" * 20
    for quotes in ('"', "'", '"""', "'''"):
        Path("fine.toml").write_text(f"# {text}\ntitle = {quotes}{text}{quotes}")
        assert load_scene("fine.toml").title == text


def test_a_take_with_changes_out_of_order_behind_a_jump_opens():
    """The first release wrote these."""
    changes = "{step = 105000, belt.random = false}, {step = 103000, belt.exponent = -2}"
    Path("take.toml").write_text(f"actions = [{{goto = 105000}}, {changes}, {{goto = 100000}}]")
    assert len(load_scene("take.toml").actions) == 4


@pytest.mark.parametrize(
    ("line", "place", "fix"),
    [
        ("title = “My talk”", "“", "straight quotes"),
        ('title = "My talk”', "”", "straight quotes"),
        ("belt.random = False", "F", "Write false"),
        ("belt.random = no", "no", "true or false"),
        ("belt.speed = 9,5", ",", "decimal point"),
        ("belt.max_speed = 1,000", ",", "thousands"),
        ("time.dt = .01", ".01", "digit on each side"),
        ("belt.exponent = −3", "−", "U+2212"),
        ("belt.exponent = –3", "–", "U+2013"),
        ("chain.blocks\xa0= 3", "\xa0", "non-breaking"),
        ("title = My talk", "My", "in straight quotes"),
        ("view.panels = [chain, index]", "chain,", "in straight quotes"),
        ('title = "My talk', None, "Close the text"),
        ('title = "Don’t stop', None, "Close the text"),
        ("view.spotlight = [10,20", None, "close it with ]"),
        ('view.panels = ["chain" "index"]', '"index', "commas between"),
        ('title = "C:\\Users\\me"', "\\", "single quotes"),
        ('title = "\\sigma, 9,5"', "\\", "single quotes"),
        ("seed = 2", None, "only once"),
    ],
)
def test_a_typo_is_quoted_pointed_at_and_mended(line, place, fix):
    with pytest.raises(InputError) as error:
        parse_scene(f"seed = 1\n{line}\n")
    first, quoted, pointer, remedy = str(error.value).splitlines()
    assert "line 2" in first and quoted.strip() == line.replace("\xa0", " ") and fix in remedy
    assert place is None or line[pointer.index("^") - 4 :].startswith(place)


def test_a_key_in_the_wrong_case_gets_its_suggestion():
    for text in ("[chain]\nBLOCKS = 3", "Blocks = 3"):
        with pytest.raises(InputError, match=r"Did you mean 'chain\.blocks'"):
            parse_scene(text)


def test_a_backslash_that_became_a_control_character_gets_a_warning(caplog):
    for text, warns in ((r'"two\nlines, \\tau"', False), (r"'\tau'", False), (r'"time \tau"', True), (r'"\nu"', True)):
        caplog.clear()
        Path("a.toml").write_text(f"title = {text}")
        load_scene("a.toml")
        assert ("control character" in caplog.text) == warns


def test_notepads_ending_is_found_and_is_a_scene_to_every_command(cli):
    Path("mine.toml.txt").write_text("chain.blocks = 10")
    assert "mine.toml.txt" in cli("run", "mine.toml").stderr
    assert '"days": 60' in cli("stats", "mine.toml.txt", "--days", 60, "--json").stdout
