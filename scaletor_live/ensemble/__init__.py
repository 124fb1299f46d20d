"""For the other players: music stands on their phones, and parts to print."""
