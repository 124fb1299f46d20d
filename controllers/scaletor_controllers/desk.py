from .targets import Light, Reading

__all__ = ["Light", "Reading"]
