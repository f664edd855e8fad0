r"""Read and write ARPA, the text format for back-off models of KenLM, SRILM and recognisers.

    \data\
    ngram 1=3
    ngram 2=1

    \1-grams:
    -99   <s>   -0.3        log10 P, the n-gram, and log10 of its back-off weight
    -0.3  </s>
    -0.3  ahoy  -0.1

    \2-grams:
    -0.2  <s> ahoy

    \end\
"""
