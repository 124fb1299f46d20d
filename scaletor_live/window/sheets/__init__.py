"""What opens in place of the bell. The scale and the console stay in view, so the player can play on."""
