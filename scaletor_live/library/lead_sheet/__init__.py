"""Lead sheets in MusicXML, read as a chart and a band to play it."""
