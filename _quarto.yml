# `make docs` renders the notebooks with these settings, and lists them in sidebar.yml as it does so.
project:
  type: website

format:
  html:
    theme: cosmo
    css: styles.css
    toc: true
    code-overflow: wrap

website:
  page-navigation: true
  navbar:
    background: light
    search: true
  sidebar:
    style: floating

metadata-files: [nbdev.yml, sidebar.yml]
