# Building, formatting and taking apart strings.
def report(count):
    text = ""
    for n in range(count):
        text += f"{n:>6} {n / 7:.2f} item-{n % 13}\n"
    return text


def caesar(text, shift):
    letters = []
    for letter in text:
        if letter.isalpha():
            letter = chr((ord(letter) - ord("a") + shift) % 26 + ord("a"))
        letters.append(letter)
    return "".join(letters)


def tidy(text):
    rows = []
    for line in text.splitlines():
        number, ratio, name = line.split()
        rows.append("%s=%s" % (name.upper().replace("-", "_"), "{}/{}".format(number, ratio[:-1])))
    return ",".join(rows)


for _ in range(150):
    text = report(2000)
    assert caesar(caesar(text, 3), 23) == text
    summary = tidy(text)
assert (len(summary), summary[-20:]) == (34579, '4,ITEM_10=1999/285.5')
