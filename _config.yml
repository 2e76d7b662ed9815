title: Areal Data
author: The Areal Data authors
copyright: "2026"
only_build_toc_files: true
# only_build_toc_files alone would still scan .venv and the rest of the checkout.
exclude_patterns:
  [".*", ".*/**", "**.ipynb_checkpoints", _build, README.md, LICENSE.md,
   arealtools, build, dist, docs, drafts, tests, tools]

# tools/site/ executes the notebooks, several at a time, before Sphinx reads them.
execute:
  execute_notebooks: "off"
  stderr_output: warn

parse:
  myst_enable_extensions: [dollarmath, smartquotes]

bibtex_bibfiles: [book/references.bib]

repository:
  url: ""

html:
  use_multitoc_numbering: false
  extra_footer: "Prose and figures: CC BY 4.0. Code: MIT. Data: under its own credits."

sphinx:
  extra_extensions: [sphinx.ext.autodoc, sphinx.ext.mathjax, sphinx-mathjax-offline]
  local_extensions:
    tools.site: .
    tools.crosslinks: .
    tools.state_links: .
    tools.lookup: .
    tools.phones: .
    tools.publish: .
    tools.api: .
    tools.bibliography: .
  recursive_update: true
  config:
    myst_heading_anchors: 3
    default_role: code
    add_module_names: false
    autodoc_typehints: none
    autodoc_member_order: bysource
    autodoc_inherit_docstrings: false
    toc_object_entries_show_parents: hide
    html_static_path: [book/_static]
    html_css_files: [tokens.css, frame.css, blocks.css, book.css, cells.css, openings.css, print.css]
    html_favicon: book/_static/favicon.svg
    # Without these two the phone menu is dead and search appears twice.
    html_context: {default_mode: auto}
    html_theme_options: {navbar_persistent: [], use_fullscreen_button: false, toc_title: On this page}
    # The ratio of the x-heights of Source Serif and TeX's fonts. MathJax would measure a fallback face.
    mathjax3_config: {chtml: {matchFontHeight: false, scale: 1.07}}
    # Figures publish their own HTML, so the widget manager and its CDN are not needed.
    nb_ipywidgets_js: {}
    nb_mime_priority_overrides: [[html, application/vnd.jupyter.widget-view+json, null]]
    nb_merge_streams: true
    nb_code_prompt_show: Show the code
    nb_code_prompt_hide: Hide the code
