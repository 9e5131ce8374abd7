# expect: missing-self 5:1
class Loom:
    def weave(warp, weft):
        pass
Loom().weave("linen", "silk")
