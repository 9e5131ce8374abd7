"""Drives offside-kernel with Jupyter's own clients, on loopback."""

import os
import tempfile
import time
import unittest

import jupyter_kernel_test
import nbclient
import nbformat
from jupyter_client.manager import start_new_kernel

from programs import OFFSIDE, ROOT

PATIENCE = 20
RICH = """class Rich:
    def _repr_html_(self): return "<b>html</b>"
    def _repr_svg_(self): return "<svg/>"
    def _repr_markdown_(self): return "*markdown*"
    def _repr_png_(self): return b"PNG"
"""


def setUpModule():
    prefix = unittest.enterModuleContext(tempfile.TemporaryDirectory())
    assert os.spawnl(os.P_WAIT, OFFSIDE, OFFSIDE, "kernel", "--install", "--prefix", prefix) == 0
    os.environ.update(JUPYTER_PATH=f"{prefix}/share/jupyter", JUPYTER_RUNTIME_DIR=prefix)


class Protocol(jupyter_kernel_test.KernelTests):
    kernel_name = "offside"
    language_name = "python"
    file_extension = ".py"
    code_hello_world = "print('hello, world')"
    code_stderr = "import sys; print('oops', file=sys.stderr)"
    code_generate_error = "1 / 0"
    code_page_something = "len?"
    code_inspect_sample = "zip"
    code_clear_output = "clear_output()"
    completion_samples = [{"text": "zi", "matches": {"zip"}},
                          {"text": "'é'.isd", "matches": {"isdecimal", "isdigit"}},
                          {"text": "import itert", "matches": {"itertools"}},
                          {"text": "%re", "matches": {"redo", "reset", "rewind"}}]
    complete_code_samples = ["1", "print('a')", "def f(x):\n  return x\n\n", "%undo", "len?"]
    incomplete_code_samples = ["print('''a", "def f(x):\n  x * 2", "[1,", "try:\n  pass"]
    invalid_code_samples = ["import = 7q", "1 +* 2"]
    code_execute_result = [{"code": "1 + 2 + 3", "result": "6"},
                           {"code": "[n * n for n in range(4)]", "result": "[0, 1, 4, 9]"},
                           {"code": RICH + "Rich()", "mime": "image/png", "result": "UE5H\n"}]
    code_display_data = [{"code": RICH + "display(Rich())", "mime": mime}
                         for mime in ("text/html", "image/svg+xml", "text/markdown", "image/png")]
    code_history_pattern = "1 + 2*"
    supported_history_operations = ("tail", "range", "search")


class Conversation(unittest.TestCase):
    def setUp(self):
        self.manager, self.client = start_new_kernel(kernel_name="offside")
        self.addCleanup(self.manager.shutdown_kernel, now=True)
        self.addCleanup(self.client.stop_channels)

    def next_message(self, kind):
        while (message := self.client.get_iopub_msg(timeout=PATIENCE))["msg_type"] != kind:
            pass
        return message["content"]

    def reply(self):
        message = self.client.get_shell_msg(timeout=PATIENCE)
        return message["content"] if message["msg_type"] == "execute_reply" else self.reply()

    def execute(self, code, **options):
        self.client.execute(code, stop_on_error=False, **options)

    def result_of(self, code):
        self.execute(code)
        self.assertEqual(self.reply()["status"], "ok")
        return self.next_message("execute_result")["data"]["text/plain"]

    def test_output_arrives_while_a_cell_runs_and_an_interrupted_cell_can_be_undone(self):
        self.execute("items = []; import time")
        self.reply()
        for waiting in ("while True: pass", "time.sleep(60)"):
            self.execute(f"items.append(1); print('started')\n{waiting}")
            self.assertEqual(self.next_message("stream")["text"], "started\n")
            self.manager.interrupt_kernel()
            self.assertEqual(self.reply()["ename"], "KeyboardInterrupt")
            self.execute("%undo")
            self.reply()
            self.assertEqual(self.result_of("items"), "[]")

    def test_an_interrupt_between_cells_does_nothing(self):
        self.manager.interrupt_kernel()
        time.sleep(0.3)
        self.assertEqual(self.result_of("sum(n for n in range(100000))"), "4999950000")

    def test_a_late_answer_does_not_reach_the_next_input(self):
        self.execute("input('first? ')", allow_stdin=True)
        question = self.client.get_stdin_msg(timeout=PATIENCE)
        self.assertEqual(question["content"]["prompt"], "first? ")
        self.manager.interrupt_kernel()
        self.assertEqual(self.reply()["ename"], "KeyboardInterrupt")
        self.client.input("late")
        time.sleep(0.3)
        self.execute("answer = input()", allow_stdin=True)
        self.client.get_stdin_msg(timeout=PATIENCE)
        self.client.input("timely")
        self.reply()
        self.assertEqual(self.result_of("answer"), "'timely'")

    def test_input_fails_where_it_is_not_allowed(self):
        self.execute("input()", allow_stdin=False)
        self.assertEqual(self.reply()["ename"], "EOFError")

    def test_text_that_is_not_unicode_does_no_harm(self):
        self.execute("import sys; sys.stdout.buffer.write(b'\\xff!'); raise OSError('\\udc80')")
        self.assertEqual(self.next_message("stream")["text"], "\ufffd!")
        self.assertEqual(self.reply()["ename"], "OSError")

    def test_shutdown_ends_a_busy_kernel_cleanly(self):
        self.execute("print('started')\nwhile True: pass")
        self.next_message("stream")
        process = self.manager.provisioner.process
        self.client.shutdown()
        self.assertEqual(process.wait(PATIENCE), 0)


class Example(unittest.TestCase):
    def test_the_example_notebook_gives_the_outputs_that_it_holds(self):
        path = ROOT / "corpus" / "examples" / "undo.ipynb"
        saved, notebook = nbformat.read(path, as_version=4), nbformat.read(path, as_version=4)
        nbclient.NotebookClient(notebook, timeout=PATIENCE).execute()
        nbformat.validate(notebook)
        self.assertEqual([cell.get("outputs") for cell in notebook.cells],
                         [cell.get("outputs") for cell in saved.cells])


if __name__ == "__main__":
    unittest.main()
