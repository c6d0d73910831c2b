project:
  output-dir: _docs

website:
  title: "uldm-nyquist"
  description: "Find ultralight dark matter lines above the Nyquist frequency of a slow sensor"
