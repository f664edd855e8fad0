"""Read transcripts of speech: subtitles, utterances with ids, and CHILDES's CHAT files."""
