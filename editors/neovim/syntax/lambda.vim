if exists('b:current_syntax')
  finish
endif

" Vim takes λ for a letter and `+` for none, so its keywords cannot stand in for names.
let s:letter = '\%(\%(--\|->\|//\|:=\)\@![^[:space:]\\λƛ.→⇒()=;#"[\]{},]\)'

" Of two matches that start together, the later one wins.
execute 'syntax match lambdaName ~' . s:letter . '\+~'
execute 'syntax match lambdaDefinition ~' . s:letter . '\+\ze\s*:\?=~'
execute 'syntax match lambdaKeyword ~\%(let\|in\)' . s:letter . '\@!~'
syntax match lambdaBinder /[\\λƛ]/
syntax match lambdaOperator /[.→⇒]\|->\|:\?=/
syntax match lambdaComment ~\%(--\|#\|//\).*~ contains=@Spell

highlight default link lambdaDefinition Function
highlight default link lambdaKeyword Keyword
highlight default link lambdaBinder Keyword
highlight default link lambdaOperator Operator
highlight default link lambdaComment Comment

let b:current_syntax = 'lambda'
