"""Time as the band feels it: styles, swing, the tracks of the field of rhythms, and the groove."""
