"""The web page, as its users meet it. One browser serves all tests: test_page.py PAGE LCDSIM."""

import re
import subprocess
import sys
import tempfile
import time
import unittest
from pathlib import Path
from urllib.parse import quote

from selenium.webdriver import ActionChains, Keys

from browser import VERDICTS, Browser, wait_for

ROOT = Path(__file__).resolve().parents[2]
VECTORS = ROOT / "vectors"
PAGE, LCDSIM = (Path(argument).resolve() for argument in sys.argv[1:3])

# Column 0, display on, and the patterns of 1, 2., 3 and 4 on the mote's glass.
MOTE = "chip pcf85162\npanel mote.csv\ni2c S 38w 80 48 60 B7 E3 6A P\n"
MARKUP = "<img src=x onerror=alert(1)><b>"

page: Browser


def setUpModule() -> None:
    global page
    page = Browser(PAGE)
    unittest.addModuleCleanup(page.driver.quit)
    page.open()


def native(folder: Path, *words: str) -> subprocess.CompletedProcess[str]:
    return subprocess.run([LCDSIM, *words], cwd=folder, capture_output=True, text=True, check=False)


def press(*keys: str) -> None:
    ActionChains(page.driver).send_keys(*keys).perform()


def focused() -> str:
    return str(page.driver.switch_to.active_element.accessible_name)


def is_chosen(name: str) -> bool:
    return bool(page.button(name)["pressed"] == "true")


class PageTest(unittest.TestCase):
    def setUp(self) -> None:
        self.folder = Path(self.enterContext(tempfile.TemporaryDirectory()))
        page.reset()

    def tearDown(self) -> None:
        self.assertEqual(page.complaints(), [])

    def write(self, name: str, text: str, encoding: str = "utf-8") -> Path:
        (self.folder / name).write_bytes(text.encode(encoding))
        return self.folder / name


class TheFile(unittest.TestCase):
    def test_is_under_one_and_a_half_megabytes(self) -> None:
        self.assertLess(PAGE.stat().st_size, 1_500_000)

    def test_has_the_notices_of_what_it_holds(self) -> None:
        for owner in ("The lcdsim authors", "Rich Felker", "Bitstream"):
            self.assertTrue(owner in PAGE.read_text(), owner)

    def test_has_the_questions_and_no_answer(self) -> None:
        def letters(text: str) -> str:
            return re.sub(r"<[^>]*>|&\w+;|\W", "", text)

        inside = page.evaluate("""return document.documentElement.outerHTML +
            Array.from(document.querySelectorAll('[data-name]'), (file) => atob(file.textContent))
                .join().replace(/\\W/g, '')""")
        shown = letters(inside)
        key = (ROOT / "docs/lab-answers.md").read_text()
        answers = re.findall(r"^\| \d[a-z] \| (.{30,}) \|$", key, re.MULTILINE)
        questions = re.findall(r"^- \*\*[a-z]\.\*\* ([^[\n]*)", (ROOT / "docs/lab.md").read_text(), re.MULTILINE)
        self.assertGreater(min(len(answers), len(questions)), 20)
        self.assertEqual([each for each in questions if letters(each) not in shown], [])
        self.assertEqual([each for each in answers if letters(each) in shown], [])


class TheBench(PageTest):
    def test_measures_the_data_sheets_voltages_even_with_no_room_for_the_meter(self) -> None:
        self.addCleanup(page.resize, 1024, 768)
        page.resize(1024, 600)
        wait_for(lambda: not is_chosen("Show: Meter"))
        page.await_text("#glass-text", "12.34")
        page.await_text("#measurements", "0.577")
        page.click("Multiplex: 1:2")
        page.click("Bias: 1/2")
        page.await_text("#measurements", "0.791")
        self.assertTrue(is_chosen("Bias: 1/2"))

    def test_works_with_the_keyboard_alone(self) -> None:
        page.open()
        page.await_text("#glass-text", "12.34")
        press(Keys.ARROW_UP, Keys.ENTER)  # The top stroke of the 1.
        page.await_text("#glass-text", "72.34")
        names: list[str] = []
        while not names or names[-1] != "VLCD":
            press(Keys.TAB)
            names.append(focused())
            self.assertEqual(names.count(names[-1]), 1, names)
            self.assertNotEqual(names[-1], "")
            if names[-1] == "Inversion: frame":
                press(" ")
        press(Keys.ARROW_RIGHT)
        page.await_text("#measurements", "1.963 V")  # 0.577 of 3.4 V.
        self.assertTrue(is_chosen("Inversion: frame"))
        self.assertEqual(page.driver.switch_to.active_element.aria_role, "slider")
        press("m")  # Static drive has no buttons for the bias, which come before the slider.
        wait_for(lambda: is_chosen("Multiplex: static"))
        self.assertEqual(focused(), "VLCD")

    def test_large_text_is_larger_on_a_small_screen(self) -> None:
        def height() -> float:
            return float(page.button("Pause")["height"])

        usual = height()
        page.click("Large text")
        wait_for(lambda: height() > 1.2 * usual)
        page.click("Large text")
        wait_for(lambda: height() == usual)

    def test_each_exercise_has_a_button_that_sets_it_up(self) -> None:
        exercises = re.split(r"^## (?=\d)", (ROOT / "docs/lab.md").read_text(), flags=re.MULTILINE)[1:]
        self.assertEqual(len(page.texts("#handout button")), len(exercises))
        settings = 0
        for number, text in enumerate(exercises, 1):
            page.click(f"Set up exercise {number}")
            set_up = text.split("**Set-up:**")[1].split("\n")[0]
            for control, choice in re.findall(r"(Chip|Multiplex|Bias|Inversion) ([\w:/]+)", set_up):
                wait_for(lambda: is_chosen(f"{control}: {choice}"))
                settings += 1
        self.assertGreater(settings, 3)

    def test_fills_each_screen_pixel_for_pixel(self) -> None:
        self.addCleanup(page.resize, 1024, 768)
        for width, height, density in ((1920, 1080, 1), (1280, 800, 2)):
            page.resize(width, height, density)
            wait_for(lambda: int(page.find("canvas").rect["height"]) == height)
            canvas, handout = page.find("canvas"), page.find("#handout-pane").rect
            self.assertEqual(canvas.get_property("width"), width * 3 // 4 * density)
            self.assertEqual(canvas.rect["x"], handout["x"] + handout["width"])
            self.assertEqual(page.evaluate("return document.documentElement.scrollWidth"), width)
            pause = page.button("Pause")
            self.assertTrue(canvas.rect["x"] < pause["x"] < width and 20 < pause["height"] < 60, pause)

    def test_draws_dark_strokes_on_green_glass(self) -> None:
        def green_pixels() -> int:
            return int(page.evaluate("""
                const canvas = document.querySelector('canvas');
                const {data} = canvas.getContext('2d').getImageData(0, 0, canvas.width, canvas.height);
                let count = 0;
                for (let i = 0; i < data.length; i += 4) {
                    count += data[i + 1] > data[i] && data[i] > data[i + 2] + 10 && data[i] > 160;
                }
                return count;"""))

        page.await_text("#glass-text", "12.34")
        page.click("Picture: all off")
        wait_for(lambda: not page.text("#glass-text").strip())
        before = green_pixels()  # The digits may still be fading.
        self.assertGreater(before, 10_000)
        page.click("Picture: all on")
        wait_for(lambda: green_pixels() < before * 0.95)

    def test_rests_in_a_pause_and_when_hidden(self) -> None:
        wait_for(lambda: page.turns_in(0.1))
        press(" ")
        wait_for(lambda: not page.turns_in(0.5))
        self.assertTrue(is_chosen("Pause"))
        press(" ")
        wait_for(lambda: page.turns_in(0.1))

        page.evaluate("""addEventListener('visibilitychange', () => {
            window.hiddenTurns = document.hidden ? undefined : turns.length;
            turns.length = 0;
        })""")
        home = page.driver.current_window_handle
        page.driver.switch_to.new_window("tab")
        time.sleep(0.5)
        page.driver.close()
        page.driver.switch_to.window(home)
        wait_for(lambda: page.evaluate("return window.hiddenTurns") is not None)
        self.assertEqual(page.evaluate("return hiddenTurns"), 0)


class Scripts(PageTest):
    def test_every_vector_gives_the_native_report(self) -> None:
        scripts = [path for path in sorted(VECTORS.rglob("*.lcd"))
                   if not re.search(r"^panel .*\.svg", path.read_text(), re.MULTILINE)]
        self.assertGreater(len(scripts), 80)
        self.addCleanup(page.resize, 1024, 768)
        page.resize(1024, 10)  # There is less to draw.
        for script, (verdict, report) in zip(scripts, page.reports(scripts), strict=True):
            with self.subTest(script=script.name):
                wanted = native(script.parent, "run", script.name, "--json", "-")
                self.assertEqual(verdict, VERDICTS[wanted.returncode])
                self.assertEqual(report, wanted.stdout)

    def test_a_link_has_played_when_the_page_has_loaded(self) -> None:
        page.open("#script=" + quote(MOTE + "wait 24h # 100% & more\n") + "&file=lcdsim.wasm/text")
        page.await_text("#glass-text", "12.34")
        self.assertIn("mode-set: 1:4, 1/3 bias, display on", page.text("#explanation"))
        self.assertIn("100% & more", page.find("#script").get_property("value"))

    def test_a_copied_link_holds_the_script_its_options_and_its_pin_table(self) -> None:
        table = self.write("my glass.csv", (VECTORS / "mote.csv").read_text())
        page.choose(self.write("a.lcd", MOTE.replace("panel mote.csv", "# é &file=(x)")), table)
        page.await_text("#glass-text", "12.34")
        page.click("Copy link")
        page.open("#" + page.find("#link").get_property("value").split("#")[1])
        page.await_text("#glass-text", "12.34")
        self.assertIn("# é &file=(x)", page.find("#script").get_property("value"))

    def test_an_error_names_its_line_and_leads_there(self) -> None:
        page.click("Script")
        box = page.find("#script")
        box.clear()
        box.send_keys("wait 1ms\nwiat 2ms\n", Keys.CONTROL, Keys.ENTER)
        self.assertEqual(page.verdict(), "Error")
        self.assertEqual(page.text("#glass-text"), "")
        page.click("script.lcd:2")
        self.assertEqual([box.get_property(end) for end in ("selectionStart", "selectionEnd")], [9, 17])
        page.click("Back to the lab")
        page.await_text("#glass-text", "12.34")

    def test_an_option_without_its_value_is_an_error(self) -> None:
        page.play(MOTE)
        page.find("#options").send_keys("--vcd", Keys.ENTER)
        page.await_text("#messages", "--vcd needs")

    def test_watch_keeps_real_time(self) -> None:
        page.play(MOTE + "wait 1h\ni2c S 38w 00 00 00 00 60 P")
        self.assertEqual((page.verdict(), page.text("#glass-text").strip()), ("Passed", "1"))
        page.click("Watch")
        page.await_text("#glass-text", "12.34")
        self.assertEqual(page.text("#status"), "Running")

    def test_users_text_stays_text(self) -> None:
        page.choose(self.write(MARKUP + ".lcd", MOTE + f'raise capture-mismatch 0 "{MARKUP}"\n'))
        self.assertEqual(page.verdict(), "Passed")
        page.click("History: 1")
        for place in ("#messages", "#explanation", "#measurements"):
            page.await_text(place, MARKUP)
        self.assertEqual(page.evaluate("return document.querySelectorAll('img, b:not([id])').length"), 0)

    def test_no_script_freezes_the_page(self) -> None:
        for name, script in {
            "a loop": "repeat 100000000\ni2c S 38w 04 FF P\nend",
            "long transfers": "repeat 100000\ni2c S 38r r65536 P\nend",
            "time that cannot be skipped": "chip pcf85162\nchip pcf85162 a=1 osc=ext\nclock 4MHz\n"
                                           "i2c S 38w 48 P\nwait 2000h",
            "a huge file": "i2c S 38w 04 FF P\n" * 500_000,
        }.items():
            with self.subTest(name):
                page.choose(self.write("long.lcd", script))
                page.await_text("#status", "Running")
                page.click("Back to the lab")
                page.await_text("#glass-text", "12.34")

    def test_a_picture_can_be_saved(self) -> None:
        page.play(MOTE + "png glass.png")
        self.assertEqual(page.verdict(), "Passed")
        self.assertEqual(page.download("glass.png")[:4], b"\x89PNG")


class DroppedFiles(PageTest):
    def test_a_recording_and_a_capture_play(self) -> None:
        (self.folder / "mote.csv").write_bytes((VECTORS / "mote.csv").read_bytes())
        native(self.folder, "run", str(self.write("a.lcd", MOTE)), "--record", "b.txt", "--vcd", "c.vcd")
        page.drop(self.folder / "b.txt")
        self.assertEqual((page.verdict(), page.text("#glass-text")), ("Passed", "12.34"))
        page.find("#options").send_keys("--chip pcf85162")
        page.choose(self.folder / "c.vcd", self.folder / "mote.csv")
        self.assertEqual((page.verdict(), page.text("#glass-text")), ("Passed", "12.34"))

    def test_a_capture_in_csv_is_no_pin_table(self) -> None:
        page.drop(self.write("rows.csv", "Time [s],Packet ID,Address,Data,Read/Write,ACK/NAK\n"
                                         "0.01,0,0x38,0x02,Write,ACK\n0.011,0,0x38,0x01,Write,ACK\n"))
        self.assertEqual(page.verdict(), "Passed")
        self.assertIn("display on", page.text("#explanation"))

    def test_a_pin_table_is_the_glass_until_a_script_names_its_own(self) -> None:
        table = (VECTORS / "triplex8.csv").read_text().replace("\n", "\r\n")
        page.drop(self.write("glass.txt", table, "utf-16"))
        page.await_text("#glass-text", "12.345678")
        page.choose(self.write("a.lcd", MOTE))
        self.assertEqual((page.verdict(), page.text("#glass-text")), ("Passed", "12.34"))

    def test_the_right_pin_table_is_chosen(self) -> None:
        mote = (VECTORS / "mote.csv").read_text()
        script = self.write("-a.txt", MOTE.replace("\npanel mote", " # no time column\npanel my-glass"))
        mine, other = self.write("my-glass.csv", mote), self.write("glass.csv", mote)
        options = page.find("#options")
        page.choose(script, other, mine)
        self.assertEqual((page.verdict(), options.get_property("value")), ("Passed", ""))
        page.choose(other)
        options.send_keys(",shift=1")
        page.choose(other)
        self.assertEqual(options.get_property("value"), "--panel glass.csv,shift=1")

    def test_what_the_page_cannot_read_says_so(self) -> None:
        page.drop(self.write("boot.sr", "PK\3\4\x14\0"))
        page.await_text("#messages", "boot.sr: the page reads only text")
        page.drop(self.write("digital_0.bin", "<SALEAE>\0\0\0\0"))
        page.await_text("#messages", "Saleae")
        page.drop(self.write("a.lcd", MOTE), self.write("b.lcd", "wiat"))
        page.await_text("#messages", "a.lcd, b.lcd: the page plays one script")
        page.drop(VECTORS / "lab/thermostat.lcd", VECTORS / "lab/thermostat.svg")
        page.await_text("#messages", "cannot draw SVG artwork")


if __name__ == "__main__":
    unittest.main(argv=[sys.argv[0], *sys.argv[3:]])
