"""Whether `render="auto"` picks a form that paints nearly as fast as the faster of rects and images."""

import statistics
import warnings

from playwright.sync_api import sync_playwright

import twotone_vl as tt
from benchmarks.first_paint import TIMED, VEGA, walks
from tests.chromium import find_chromium
from twotone_vl.export import vega_bundle

RUNS = 5


def cases():
    weather, frame = tt.read_table("gallery/data/nyc_weather_hourly_2013.csv"), walks()
    few = frame[frame.series < "series 010"]
    return {
        "the README's chart": (weather, {"x": "time", "y": "temp_f", "series": "station", "wrap": "week"}),
        "219 countries of 52 years": (tt.read_table("gallery/data/world_fertility.csv"), {"series": "Country Name"}),
        "10 series of 1,000 samples": (few, {"x": "x", "y": "value", "series": "series"}),
        "10 series of 300 samples": (few[few.x < 300], {"x": "x", "y": "value", "series": "series"}),
    }


def paint(browser, text):
    page = browser.new_page(viewport={"width": 1400, "height": 1300})
    page.set_content('<div id="vis"></div>')
    page.add_script_tag(content=vega_bundle())
    milliseconds = page.evaluate(TIMED % VEGA, text)
    page.close()
    return milliseconds


def main():
    print("| chart | rects | images | auto | times the faster |\n|---|---|---|---|---|")
    with sync_playwright() as playwright, warnings.catch_warnings(action="ignore", category=tt.TwoToneWarning):
        browser = playwright.chromium.launch(executable_path=find_chromium(playwright))
        for name, (data, options) in cases().items():
            texts = {
                r: tt.two_tone(data, render=r, **options).to_json(indent=None) for r in ("rects", "raster", "auto")
            }
            runs = [[paint(browser, texts[render]) for render in ("rects", "raster")] for _ in range(RUNS)]
            rects, images = map(statistics.median, zip(*runs, strict=True))
            form, time = ("images", images) if "data:image/png" in texts["auto"] else ("rects", rects)
            print(f"| {name} | {rects:,.0f} ms | {images:,.0f} ms | {form} | {time / min(rects, images):.1f} |")


if __name__ == "__main__":
    main()
