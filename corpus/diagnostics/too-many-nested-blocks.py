# expect: too-many-nested-blocks 2:69
with a, b, c, d, e, f, g, h, i, j, k, l, m, n, o, p, q, r, s, t, u, v:
    pass
