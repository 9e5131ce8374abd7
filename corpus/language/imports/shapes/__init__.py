from . import circle

__all__ = ["circle", "square"]
