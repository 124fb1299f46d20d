"""How notes are chosen, what they sound like, and which are sounding."""
