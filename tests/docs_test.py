"""The manual names all that there is, and its links lead somewhere. The argument is the command's path."""
import re
import subprocess
import sys
import unittest
from pathlib import Path

COMMAND = sys.argv.pop(1)
ROOT = Path(__file__).resolve().parents[1]


def text(name):
    return (ROOT / name).read_text()


def output(*arguments):
    return subprocess.run([COMMAND, *arguments], check=True, text=True, stdout=subprocess.PIPE).stdout


class DocsTest(unittest.TestCase):
    def test_the_index_has_every_function_under_its_header(self):
        listed = set()
        for header, row in re.findall(r"^\| \[(\w+\.h)\](.*)", text("docs/functions.md"), re.M):
            for name in re.findall(r"`(sunzi_\w+)`", row):
                self.assertTrue(f"{name}(" in text(f"include/sunzi/{header}"), name)
                listed.add(name)
        self.assertEqual(listed, set(re.findall(r"^sunzi_\w+", text("api/symbols.txt"), re.M)))

    def test_every_status_is_explained(self):
        statuses = re.search(r"SUNZI_OK = 0,(.*)} sunzi_status", text("include/sunzi/core.h"), re.S)[1]
        self.assertEqual(set(re.findall(r"SUNZI_\w+", statuses)),
                         set(re.findall(r"^\| `(SUNZI_\w+)`", text("docs/interface.md").split("## Failures")[1], re.M)))

    def test_the_man_page_has_every_command_and_option(self):
        page = text("tools/sunzi.1").replace("\\-", "-")
        commands = re.findall(r"^  (\w+)", output("--help").split("ommands:")[-1].split("OMMANDS:")[-1], re.M)
        self.assertEqual(set(commands), set(re.findall(r"^\.SY \"sunzi (\w+)", page, re.M)))
        options = {option for command in commands for option in re.findall(r"--[a-z][a-z-]+",
                                                                           output(command, "--help"))}
        self.assertEqual(options | {"--version"}, set(re.findall(r"--[a-z][a-z-]+", page)))

    def test_the_version_is_one(self):
        for name in "CITATION.cff", "tools/sunzi.1":
            self.assertTrue(output("--version").strip() in text(name), name)

    def test_links_lead_somewhere(self):
        for page in [*ROOT.glob("*.md"), *ROOT.glob("docs/*.md")]:
            prose = re.sub(r"```.*?```|`[^`\n]*`", "code", page.read_text(), flags=re.S)
            for path, anchor in re.findall(r"\]\((?!http)([^)#]*)#?([^)]*)\)", prose):
                with self.subTest(f"{page.name}: {path}#{anchor}"):
                    target = page.parent / path if path else page
                    self.assertTrue(target.exists())
                    titles = re.findall(r"^#+ (.*)", target.read_text(), re.M) if anchor else [""]
                    self.assertIn(anchor, [re.sub(r"[^\w -]", "", title.lower()).replace(" ", "-") for title in titles])

    def test_the_references_name_real_files(self):
        paths = re.findall(r"`(\w+/[\w/.]*)`", text("docs/references.md"))
        self.assertGreater(len(paths), 20)
        self.assertEqual([path for path in paths if not (ROOT / path).exists()], [])


if __name__ == "__main__":
    unittest.main()
