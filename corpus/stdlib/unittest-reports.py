import io
import re
import unittest


class Sample(unittest.TestCase):
    def test_lists(self):
        self.assertEqual([1, 2, 3], [1, 2, 4])

    def test_text(self):
        """Texts that differ."""
        self.assertEqual("the same\nold story\n", "the same\nold stury\n")

    def test_each(self):
        for number in range(3):
            with self.subTest(number=number):
                self.assertLess(number, 2)

    def test_raises(self):
        with self.assertRaisesRegex(KeyError, "a"):
            {}["a"]

    def test_error(self):
        self.addCleanup(print, "cleaned up")
        1 / 0

    @unittest.skip("not today")
    def test_skipped(self): ...


report = io.StringIO()
unittest.main(exit=False, testRunner=unittest.TextTestRunner(report, verbosity=2))
print(re.sub(r"in [\d.]+s", "in no time", report.getvalue()))
