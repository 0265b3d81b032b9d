"""The reports, in a browser."""

import html
import json
import os
import re

from support import EXAMPLES, ProgramTest

# Clicks on each marker, and measures the texts of each figure.
PROBE = """<script>
const picks = [...document.querySelectorAll('#diagram > figure > svg .pitchfork')].slice(0, -1).map(marker => {
  const box = marker.getBoundingClientRect();
  marker.dispatchEvent(new MouseEvent('click', {bubbles: true, clientX: box.x + box.width / 2, clientY: box.y + box.height / 2}));
  return [document.querySelector('#picked select').value, document.querySelector('#picked figure title').textContent];
});
const faults = [];
for (const figure of document.querySelectorAll('figure > svg')) {
  const frame = figure.getBoundingClientRect();
  const texts = [...figure.querySelectorAll('text')].map(text => [text.textContent, text.getBoundingClientRect()]);
  texts.forEach(([words, a], k) => {
    if (a.left < frame.left || a.right > frame.right || a.top < frame.top || a.bottom > frame.bottom) faults.push('cut: ' + words);
    for (const [other, b] of texts.slice(0, k))
      if (a.left < b.right - 1 && b.left < a.right - 1 && a.top < b.bottom - 2 && b.top < a.bottom - 2) faults.push(words + ' on ' + other);
  });
}
document.body.innerHTML = '<pre></pre>';
document.querySelector('pre').textContent = JSON.stringify({picks, faults});
</script></body>"""


class Pages(ProgramTest):
    def probed(self, page):
        file = self.write("probed.html", page.replace("</body>", PROBE))
        quiet = ["--disable-gpu", "--disable-quic", "--no-first-run", "--disable-background-networking", "--disable-component-update", "--disable-sync"]
        as_root = ["--no-sandbox"] if os.geteuid() == 0 else []  # It does not start as root otherwise.
        shown = self.call("chromium", "--headless", *quiet, *as_root, "--window-size=1400,1000",
                          f"--user-data-dir={self.folder / 'profile'}", "--dump-dom", file.as_uri()).stdout
        return json.loads(html.unescape(re.search(r"<pre>(.*)</pre>", shown, re.S)[1]))

    def test_a_click_shows_the_state_there_and_no_text_overprints(self):
        diagram = self.answer("bifurcations", EXAMPLES / "large" / "flame-length.toml", "--set", "L=5", "--parameter", "L", "--range", "5:15", "--switch",
                              "--report", "page.html", "--svg", "figure.svg")
        page = (self.folder / "page.html").read_text()
        seen = self.probed(page.replace("</body>", f"<figure>{(self.folder / 'figure.svg').read_text()}</figure></body>"))
        self.assertEqual(seen["faults"], [])
        numbers = [k + 1 for k, event in enumerate(diagram["events"]) if event["kind"] == "pitchfork"]
        self.assertEqual([caption.split(" at ")[0] for caption, _ in seen["picks"]], [f"Event {number} (pitchfork)" for number in numbers])
        self.assertEqual({title for _, title in seen["picks"]}, {"The solution u(x)"})

    def test_a_flow_comes_before_the_tables(self):
        self.triad("solve", EXAMPLES / "kolmogorov.toml", "--report", "page.html")
        page = (self.folder / "page.html").read_text()
        self.assertLess(page.index("Vorticity"), page.index("<table>"))
        self.assertEqual(self.probed(page)["faults"], [])
