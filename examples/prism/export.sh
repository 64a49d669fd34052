#!/bin/sh
# Has PRISM write the other files in this folder. They were made with PRISM 4.10.2-dev.
prism gambler.prism -explicit -pf 'Pmax=? [ F "rich" ]' \
  -exportmodel gambler.tra,lab -exportvector values.txt -exportstrat strategy.txt:type=indices
