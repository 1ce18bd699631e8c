"""Tests the report in headless Chromium, and takes pictures of FULL_REPORT.

Usage: report_test.py PROGRAM FULL_REPORT SCREENSHOT_FOLDER
"""

import base64
import itertools
import os
import shutil
import subprocess
import sys
import tempfile
import unittest
from pathlib import Path

from selenium import webdriver
from selenium.webdriver.chrome.service import Service
from selenium.webdriver.common.by import By
from selenium.webdriver.common.keys import Keys
from selenium.webdriver.support.select import Select
from selenium.webdriver.support.wait import WebDriverWait

HOSTILE = '</title><img src=x onerror="document.title=1">'
RULES = f"""
[[rule]]
name = "<script>"
formula = "a<b1 ? c/(20*a+5) : c/(20*a+9)"
max_over = 1
max_under = 1

[[rule]]
name = "narrow"
formula = "eq1"
type = "int32"

[[rule]]
name = "careless"
formula = "eq1"
remainder = "c"

[[rule]]
name = '{HOSTILE}'
formula = "eq4"
"""


def start_browser(profile):
    options = webdriver.ChromeOptions()
    options.binary_location = shutil.which("chromium")
    flags = ["headless", "disable-gpu", "disable-quic", "no-first-run", "disable-sync",
             "disable-background-networking", "disable-component-update",
             "disable-dev-shm-usage", f"user-data-dir={profile}"]
    if os.geteuid() == 0:
        flags.append("no-sandbox")
    for flag in flags:
        options.add_argument(f"--{flag}")
    options.set_capability("goog:loggingPrefs", {"browser": "ALL"})
    return webdriver.Chrome(service=Service(shutil.which("chromedriver")), options=options)


class Report(unittest.TestCase):
    @classmethod
    def setUpClass(cls):
        folder = Path(cls.enterClassContext(tempfile.TemporaryDirectory()))
        (folder / "rules.toml").write_text(RULES)
        cls.page = folder / "report.html"
        cls.status = subprocess.run(
            [PROGRAM, "report", "-o", cls.page, "--rules", folder / "rules.toml"]).returncode
        cls.browser = start_browser(folder / "profile")
        cls.addClassCleanup(cls.browser.quit)

    def setUp(self):
        self.browser.execute_cdp_cmd("Emulation.setEmulatedMedia", {"media": "screen", "features": []})
        self.resize(1100)
        self.browser.get("about:blank")
        self.browser.get(self.page.as_uri())

    def resize(self, width, height=900):
        self.browser.execute_cdp_cmd("Emulation.setDeviceMetricsOverride", {
            "width": width, "height": height, "deviceScaleFactor": 1, "mobile": False})

    def one(self, selector):
        return self.browser.find_element(By.CSS_SELECTOR, selector)

    def shown(self, selector):
        return self.browser.execute_script(
            "return [...document.querySelectorAll(arguments[0])]"
            ".filter(e => e.checkVisibility({visibilityProperty: true})).map(e => e.textContent)",
            selector)

    def test_loads_nothing_and_logs_no_error(self):
        self.assertEqual(self.shown("[src], link, a:not([href^='#'], [href='https://arxiv.org/abs/2401.12016'])"), [])
        self.assertEqual(len(self.shown("header a[href*='arxiv.org']")), 1)
        self.assertEqual(
            self.browser.execute_script("return performance.getEntriesByType('resource')"), [])
        self.assertEqual(self.browser.get_log("browser"), [])

    def test_names_stay_text_and_a_refuted_rule_shows(self):
        self.assertEqual(self.shown(".chart .name")[-4:], ["<script>", "narrow", "careless", HOSTILE])
        self.assertEqual(len(self.browser.find_elements(By.TAG_NAME, "script")), 1)
        self.assertEqual(self.browser.title, "fibsqrt report")
        self.assertIn("fails at N = 120", self.shown(".chart tbody tr")[-1])
        self.assertEqual(self.status, 1)

    def test_steps_through_a_table_by_keyboard(self):
        self.assertGreaterEqual(len(self.shown(".case .stepper")), 17)
        cells = "#case-practica-864 .abacus [data-step]"
        self.one("#case-practica-864 input").send_keys(Keys.HOME, Keys.RIGHT, Keys.RIGHT)
        self.assertEqual(self.shown(cells), ["42", "21"])
        self.browser.switch_to.active_element.send_keys(Keys.TAB)
        self.browser.switch_to.active_element.send_keys(Keys.ENTER)
        self.assertEqual(self.shown(cells), ["42", "21", "43"])
        self.assertEqual(self.shown("#case-practica-864 li.current"), ["Twice 2 is 4."])

    def test_shows_6142_as_printed_beside_the_corrected_table(self):
        self.assertEqual(self.shown("#case-practica-6142 figcaption"), ["As printed", "Corrected"])
        self.assertEqual(self.shown("#case-practica-6142 .differs"), ["15", "25", "15", "25"])

    def test_marks_insertions_by_more_than_colour(self):
        self.assertEqual(self.shown("#case-practica-1234 .red"), ["36"])
        style = self.one("#case-practica-1234 .red").value_of_css_property("text-decoration-line")
        self.assertEqual(style, "underline")

    def test_filters_the_ledger(self):
        Select(self.one("select[name=verdict]")).select_by_visible_text("erratum")
        self.assertEqual(len(self.shown(".claim")), len(self.shown("#errata tbody tr")))
        self.one("input[name=text]").send_keys("4383")
        self.assertEqual(self.shown(".claim summary code"), ["9876543-line-8", "9876543-comment-1"])
        self.one("#method a").send_keys(Keys.ENTER)
        self.wait_for("#claim-eq1-exact[open] pre")

    def wait_for(self, selector):
        WebDriverWait(self.browser, 60).until(lambda _: self.shown(selector))

    def search(self, text):
        self.one("input[name=text]").clear()
        self.one("input[name=text]").send_keys(text)
        return self.shown(".claim summary code")

    def test_shows_the_test_that_picks_a_digit_and_stops_at_either_end(self):
        card = "#case-liber-abaci-927435"
        self.one(f"{card} input").send_keys(Keys.HOME)
        self.one(f"{card} button").click()
        self.assertEqual(self.shown(f"{card} output"), ["step 0 of 5"])
        self.one(f"{card} input").send_keys(Keys.RIGHT, Keys.RIGHT, Keys.RIGHT)
        self.assertIn("= 66 ≤ 2·963", self.shown(f"{card} li.current")[0])
        self.one(f"{card} input").send_keys(Keys.END, Keys.TAB, Keys.ENTER)
        self.assertEqual(self.shown(f"{card} output"), ["step 5 of 5"])

    def test_links_an_example_to_its_misprints(self):
        self.assertEqual(self.shown("#case-practica-9876543 .misprints a"),
                         ["9876543-line-1", "9876543-line-2", "9876543-line-8", "9876543-comment-1"])
        self.one("#case-practica-9876543 .misprints a").click()
        self.wait_for("#claim-9876543-line-1[open] pre")

    def box(self, selector):
        return self.browser.execute_script("return arguments[0].getBoundingClientRect()", self.one(selector))

    def test_shows_a_cards_misprints_and_comes_back_to_that_card(self):
        card = "#case-practica-9876543"
        for words in ("Printed: 4383 − 16 = 4379", "Correct: 4383 − 4 = 4379", "table is right"):
            self.assertIn(words, self.shown(card)[0])
        self.assertNotIn("table is right", self.shown("#case-practica-6142")[0])
        self.one("nav a[href='#cases']").click()
        link = self.one(f"{card} a[href='#claim-9876543-line-8']")
        self.browser.execute_script("arguments[0].scrollIntoView({block: 'center'})", link)
        top = self.box(card)["top"]
        link.click()
        self.wait_for("#claim-9876543-line-8[open] pre")
        self.browser.back()
        self.browser.execute_async_script("requestAnimationFrame(() => requestAnimationFrame(arguments[0]))")
        self.assertAlmostEqual(self.box(card)["top"], top, delta=2)

    def test_keeps_each_reason_of_the_longest_example_in_sight(self):
        self.resize(1280, 800)
        card = "#case-liber-abaci-72340000"
        self.one(f"{card} input").send_keys(Keys.HOME)
        for _ in range(15):
            self.browser.switch_to.active_element.send_keys(Keys.RIGHT)
            for part in ("li.current", ".abacus", ".stepper"):
                box = self.box(f"{card} {part}")
                self.assertTrue(0 <= box["top"] and box["bottom"] <= 801, (part, box))
        lines = self.shown(f"{card} .lines li")
        self.assertIn("make 334.", lines[5])
        self.assertIn("make 40000.", lines[12])
        self.assertIn("the root is 8505, and the remainder 4975", lines[14])

    def test_keeps_the_search_when_it_gives_a_link(self):
        found = self.search("4383")
        self.one("#claim-9876543-line-8 summary").click()
        self.one("#claim-9876543-line-8 a.own").click()
        self.assertEqual(self.shown(".claim summary code"), found)
        self.assertTrue(self.browser.current_url.endswith("#claim-9876543-line-8?text=4383"))
        self.assertIn("address bar", self.shown("#claim-9876543-line-8 output")[0])

    def test_names_each_refuted_rule_at_the_top_with_its_cause(self):
        narrow, careless, too_large = self.shown("#unproved li")
        self.assertIn("overflow", narrow)
        self.assertIn("remainder", careless)
        self.assertIn("1 too large", too_large)
        for row in self.shown(".chart tbody tr")[-3:-1]:
            self.assertNotIn("% exact", row)
        self.assertNotIn("careless", self.shown(".trend h3"))

    def test_has_a_menu_that_fits_a_phone_and_a_finger(self):
        self.resize(320)
        for place in range(1, 9):
            box = self.box(f"nav a:nth-child({place})")
            self.assertTrue(box["height"] >= 44 and box["right"] <= 320, box)

    def test_gives_an_open_claim_its_address(self):
        for claim in ("eq4-bounds", "743-lines"):
            self.one(f"#claim-{claim} summary").click()
            self.assertTrue(self.browser.current_url.endswith(f"#claim-{claim}"))

    def test_opens_a_claim_whose_link_is_pasted(self):
        for text, claim in (("", "eq4-bounds"), ("4383", "743-lines")):
            self.search(text)
            self.browser.get(f"{self.page.as_uri()}#claim-{claim}")
            self.wait_for(f"#claim-{claim}[open] pre")
            top = self.browser.execute_script(
                "return arguments[0].getBoundingClientRect().top", self.one(f"#claim-{claim}"))
            self.assertTrue(0 < top < 900)

    def test_keeps_its_filter_when_the_reader_comes_back(self):
        Select(self.one("select[name=verdict]")).select_by_visible_text("erratum")
        found = self.search("4383")
        self.browser.get(FULL_REPORT.as_uri())
        self.browser.back()
        self.wait_for(".claim mark")
        self.assertEqual(self.one("input[name=text]").get_property("value"), "4383")
        self.assertEqual(self.one("select[name=verdict]").get_property("value"), "erratum")
        self.assertEqual(self.shown(".claim summary code"), found)

    def test_finds_what_the_program_finds_and_marks_it(self):
        for text, claim in (("eq. 4", "eq4-bounds"), ("Equation 4", "eq4-bounds"),
                            ("4383 - 16", "9876543-line-8"), ("errata", "intro-7243"),
                            ("arguable", "residual-sign"), ("twice the root", "step-keeps-eq2"),
                            ("Figure 5", "liber-abaci-743"), ("9,876,543", "9876543-lines"),
                            ("4.11", "9876543-lines"), ("§5", "residual-sign"), ("2600", "eq5-bounds"),
                            ("√7", "fraction-7"), ("subscr", "72340000-line-10"),
                            ("β₂", "9876543-line-2"), ("C:3", "72340000-comment-3")):
            found = self.search(text)
            self.assertIn(claim, found)
            self.assertNotEqual(self.shown(f"#claim-{claim} mark"), [], text)
            listing = subprocess.run([PROGRAM, "claims", "--find", text], capture_output=True, text=True)
            self.assertEqual([line.split()[1] for line in listing.stdout.splitlines() if line[0] == "§"], found)

    def test_says_what_the_words_of_a_verdict_mean(self):
        text = self.one("#method").text
        for words in ("the smallest N that it gets wrong is 120", "one above 9 counts as 9",
                      "rounds down", "It needs a ≥ 5"):
            self.assertIn(words, text)
        self.assertIn("at N = 120", self.one("#claim-eq4-bounds pre").get_attribute("textContent"))

    def test_has_a_dark_theme_and_keeps_its_contents_in_sight(self):
        self.browser.execute_cdp_cmd("Emulation.setEmulatedMedia", {
            "features": [{"name": "prefers-color-scheme", "value": "dark"}]})
        self.assertEqual(self.one("body").value_of_css_property("background-color"), "rgba(23, 25, 28, 1)")
        for section in ("glance", "estimates", "cases", "ledger"):
            self.browser.execute_script("arguments[0].scrollIntoView()", self.one(f"#{section}"))
            self.browser.save_screenshot(str(SCREENSHOTS / f"{section}-dark.png"))
        self.assertEqual(self.browser.execute_script(
            "return document.querySelector('nav').getBoundingClientRect().top"), 0)

    def test_draws_each_estimate_with_axes_and_a_legend(self):
        self.assertEqual([title.split(",")[0] for title in self.shown(".map h3")],
                         ["eq3", "eq4", "eq5", "eq5-short"])
        self.assertIn("ten times as long", self.shown(".map h3")[-1])
        self.assertEqual(self.shown(".map > svg text").count("true digit"), 4)
        self.assertEqual(self.one(".map .legend").text.split(),
                         ["exact", "+1", "+2", "+3", "undefined"])
        self.assertEqual(len(self.shown(".map path.e5")), 2)

    def test_draws_each_rules_exact_share_by_the_length_of_a(self):
        self.assertEqual(self.shown(".trend h3")[:6], ["eq1", "eq2", "eq3", "eq4", "eq5", "eq5-short"])
        self.assertEqual(self.shown(".trend:first-child .dot"), ["100.00%"] * 21)
        short = self.shown(".trend:nth-child(6) .dot")
        self.assertLess(float(short[0][:-1]), 50)
        self.assertRegex(short[-1], "all but 1 in")

    def test_fits_a_phone_and_a_desktop(self):
        for page, width in itertools.product((self.page, FULL_REPORT), (320, 375, 1100)):
            self.resize(width)
            self.browser.get(page.as_uri())
            overflow = self.browser.execute_script(
                "const page = document.documentElement; return page.scrollWidth - page.clientWidth")
            self.assertEqual(overflow, 0, f"{page.name} at {width} pixels")
            if page != FULL_REPORT:
                continue
            for section in ("glance", "method", "estimates", "comparison", "lengths", "errata", "cases", "ledger"):
                self.browser.execute_script("arguments[0].scrollIntoView()", self.one(f"#{section}"))
                self.browser.save_screenshot(str(SCREENSHOTS / f"{section}-{width}.png"))
        area = self.one("#estimates").rect
        clip = {"x": area["x"] - 20, "y": area["y"] - 12, "width": area["width"] + 40, "height": area["height"] + 24, "scale": 1}
        picture = self.browser.execute_cdp_cmd("Page.captureScreenshot", {"clip": clip, "captureBeyondViewport": True})
        (SCREENSHOTS / "report.png").write_bytes(base64.b64decode(picture["data"]))

    def test_prints_every_cell_and_no_control(self):
        everything = self.shown(".abacus [data-step]")
        self.one("#case-practica-864 input").send_keys(Keys.HOME)
        self.browser.execute_cdp_cmd("Emulation.setEmulatedMedia", {"media": "print"})
        self.assertEqual(self.shown(".abacus [data-step]"), everything)
        self.assertEqual(self.shown("button, input, select"), [])
        self.assertEqual(self.one("#comparison").value_of_css_property("break-before"), "page")
        (SCREENSHOTS / "print.pdf").write_bytes(base64.b64decode(self.browser.print_page()))

    def test_prints_the_claims_that_are_shown_with_their_evidence(self):
        found = self.search("4383 - 16")
        self.browser.execute_cdp_cmd("Emulation.setEmulatedMedia", {"media": "print"})
        self.wait_for(".claim pre")
        self.assertEqual(self.shown(".claim summary code"), found)
        self.assertEqual(len(self.shown(".claim pre")), len(found))
        self.assertEqual(len(self.shown(".chart thead .ticks")), 2)


if __name__ == "__main__":
    PROGRAM, FULL_REPORT, SCREENSHOTS = (Path(argument).resolve() for argument in sys.argv[1:])
    SCREENSHOTS.mkdir(parents=True, exist_ok=True)
    unittest.main(argv=sys.argv[:1])
