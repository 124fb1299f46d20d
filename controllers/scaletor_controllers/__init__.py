"""Control surfaces: decoding, takeover, feedback, learn and ports.

It knows addresses and positions, and nothing of scales. Profiles are its public face; its Python is not.
"""
