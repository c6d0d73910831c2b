# nbdev reads this file through the link nbs/_quarto.yml, so its paths start in nbs/.
# It leaves out nbs/nbdev.yml, which nbdev writes and requires: that names a host and Markdown pages that we lack.
project:
  type: website
  output-dir: _docs

filters: [readme.lua]

format:
  html:
    theme: cosmo
    css: styles.css
    toc: true
    code-overflow: wrap
    grid:
      sidebar-width: 230px
      body-width: 900px
      margin-width: 180px
      gutter-width: 1rem

website:
  title: uldm-nyquist
  page-navigation: true
  navbar:
    background: light
    search: true
  sidebar:
    style: docked
    collapse-level: 2
    contents:
      - index.ipynb
      - section: Tour and guides
        contents:
          - auto: "guides/*.ipynb"
      - section: The paper
        contents:
          - auto: "/[0-9]*.ipynb"
      - section: The machinery
        contents:
          - section: api
            contents: "api/**"
          - section: base
            contents: "base/**"
          - section: physics
            contents: "physics/**"
          - section: data
            contents: "data/**"
          - section: model
            contents: "model/**"
          - section: noise
            contents: "noise/**"
          - section: evidence
            contents: "evidence/**"
          - section: analysis
            contents: "analysis/**"
          - section: discovery
            contents: "discovery/**"
          - section: limits
            contents: "limits/**"
          - section: validation
            contents: "validation/**"
          - section: posterior
            contents: "posterior/**"
          - section: planning
            contents: "planning/**"
          - section: ui
            contents: "ui/**"
          - section: manual
            contents: "manual/**"
          - section: checks
            contents: "guides/checks/**"
