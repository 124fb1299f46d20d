from .transcript import transcript_of as chart_of

__all__ = ["chart_of"]
