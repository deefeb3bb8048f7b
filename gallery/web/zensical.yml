# Read by gallery/build.py, which adds the folders and the navigation, and runs Zensical from the repository's root.
site_name: twotone_vl
site_description: Dense, color-coded charts for Altair and Vega-Lite
copyright: MIT licence. The example data has its publishers' terms.
use_directory_urls: false

theme:
  variant: classic
  font: false
  logo: assets/logo.svg
  favicon: assets/logo.svg
  features:
    - content.code.copy
    - navigation.footer
    - navigation.indexes
    - navigation.prune
    - navigation.sections
    - navigation.tabs
  palette:
    - media: "(prefers-color-scheme: light)"
      scheme: default
      primary: custom
      accent: custom
      toggle: {icon: material/weather-night, name: Switch to dark}
    - media: "(prefers-color-scheme: dark)"
      scheme: slate
      primary: custom
      accent: custom
      toggle: {icon: material/weather-sunny, name: Switch to light}

extra:
  polyfills: [assets/search.js]
extra_css: [assets/site.css]
extra_javascript: [assets/charts.js]

markdown_extensions:
  - attr_list
  - md_in_html
  - tables
  - toc: {permalink: true}
  - pymdownx.details
  - pymdownx.highlight
  - pymdownx.superfences

plugins:
  search: {}

validation:
  invalid_links: true
  invalid_link_anchors: true
