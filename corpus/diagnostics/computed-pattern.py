# expect: computed-pattern 3:10
match word:
    case f"{stem}s":
        pass
