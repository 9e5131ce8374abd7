class Meddling(type):
    def mro(cls):
        if ready:
            other = Right if cls is Left else Left
            other.__bases__ = (cls,)
        return type.mro(cls)


ready = False
Base = Meddling("Base", (), {})
Left, Right = Meddling("Left", (Base,), {}), Meddling("Right", (Base,), {})
ready = True
try:
    Left.__bases__ += ()
except TypeError as error:
    print(error)
