"""Each file in book/lectures is the one source of a chapter's deck and of its session plan."""
