"""Growth and mortality from all the evidence: lengths, the species, aged fish and tags.

Start at `fit.py`. Each source is fitted by itself (`search`, `ages`, `tags`), and `belief.py`
multiplies what they say over one `plane` of growth curves.
"""
