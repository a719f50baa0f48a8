" Another plugin's syntax for Elsa is used instead, even if it would load after this one.
if exists('b:current_syntax') || len(nvim_get_runtime_file('syntax/elsa.*', v:true)) > 1
  finish
endif

" Vim's classes of letters lack most of Unicode, so this lists what ends a name.
let s:letter = '[^[:space:]\\()=<>:{}-]'

" Of two matches that start together, the later one wins.
execute 'syntax match elsaName ~' . s:letter . '\+~'
execute 'syntax match elsaKeyword ~\%(let\|eval\|conf\)' . s:letter . '\@!~ nextgroup=elsaDefinition skipwhite'
execute 'syntax match elsaDefinition ~' . s:letter . '\+~ contained'
syntax match elsaBinder /\\/
syntax match elsaOperator /[=:]\|->/
syntax match elsaStep /=\%([np]\*\|[abdenp*~]\)\%(:[swh]\)\?>\|<\%([np]\*\|[benp*]\)=/
syntax match elsaComment /--.*/ contains=@Spell
syntax region elsaComment start=/{-/ end=/-}/ contains=@Spell

syntax sync minlines=100

highlight default link elsaDefinition Function
highlight default link elsaKeyword Keyword
highlight default link elsaBinder Keyword
highlight default link elsaOperator Operator
highlight default link elsaStep Keyword
highlight default link elsaComment Comment

let b:current_syntax = 'elsa'
