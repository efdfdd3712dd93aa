#!/usr/bin/env bash
# Succeeds if Yosys proves that a fault changes no output and no flip-flop's input, in any state.
#
#     harmless.sh FOLDER NUMBER
set -euo pipefail

out=$1 mutant=$2

yosys -q -s - >"$out/proof.log" 2>&1 <<END
read_rtlil $out/mutants.il
rename -enumerate
expose -evert t:\$*dff* t:\$mem*
delete -input w:mutant
rename mutants gold
copy gold gate
cd gold; connect -nounset -set mutant 16'd0; cd
cd gate; connect -nounset -set mutant 16'd$mutant; cd
miter -equiv -flatten gold gate miter
hierarchy -top miter
opt -full
sat -prove trigger 0 -verify
END
