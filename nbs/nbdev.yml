project:
  output-dir: _docs

website:
  title: "uldm-nyquist"
  site-url: "/"
  description: "Find ultralight dark matter lines above the Nyquist frequency of a slow sensor"
  repo-branch: main
  repo-url: ""

format-links:
  - html
  - format: commonmark
    text: Markdown
