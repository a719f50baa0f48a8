" What depends on the whole file, such as whether `;` starts a comment, is left to the server's semantic tokens.
if exists('b:current_syntax')
  finish
endif

" Vim takes λ for a letter and `+` for none, so its keywords cannot stand in for names.
let s:letter = '\%(\%(--\|->\|//\|:=\)\@![^[:space:]\\λƛ.→⇒()=;#"[\]{},]\)'
let s:keyword = '\%(let\|in\)' . s:letter . '\@!'
" A new Elsa script has this file type until it is opened again.
let s:step = '\%(=\%([np]\*\|[abdenp*~]\)\%(:[swh]\)\?>\|<\%([np]\*\|[benp*]\)=\)\S\@!'
let s:equals = '\s*\%(' . s:step . '\)\@!:\?='
let s:name = '\%(' . s:keyword . '\|/\*\|' . s:step . '\)\@!' . s:letter . '\+'
" The `f` of `f x y = t`.
let s:function = s:name . '\ze\%(\s\+' . s:name . '\)\+' . s:equals

" Of two matches that start together, the later one wins.
execute 'syntax match lambdaName `' . s:letter . '\+`'
execute 'syntax match lambdaDefinition `' . s:letter . '\+\ze' . s:equals . '`'
execute 'syntax match lambdaDefinition `^' . s:function . '` nextgroup=lambdaParameter skipwhite'
execute 'syntax match lambdaFunction `' . s:function . '` contained nextgroup=lambdaParameter skipwhite'
execute 'syntax match lambdaParameter `' . s:name . '` contained nextgroup=lambdaParameter skipwhite'
execute 'syntax match lambdaKeyword `let' . s:letter . '\@!` nextgroup=lambdaFunction skipwhite'
execute 'syntax match lambdaKeyword `in' . s:letter . '\@!`'
syntax match lambdaSemicolon /;/ nextgroup=lambdaFunction skipwhite
syntax match lambdaKeyword /^\s*\%(eval\|conf\)\ze\s\+[^[:space:]:=\\λ(.]\+\s*:=\@!/ nextgroup=lambdaProof skipwhite
syntax match lambdaProof /[^[:space:]:]\+/ contained
syntax match lambdaImport /\%(import\|include\)\ze\s*"/ nextgroup=lambdaPath skipwhite
syntax match lambdaPath /"[^"]*"/ contained
syntax match lambdaBinder /[\\λƛ]/
syntax match lambdaOperator /[.→⇒]\|->\|:\?=/
execute 'syntax match lambdaStep `' . s:step . '`'
syntax match lambdaComment ~\%(--\|#\|//\).*~ contains=@Spell
syntax region lambdaNestingComment start=/{-/ end=/-}/ contains=lambdaNestingComment,@Spell
" With no end in sight, `/*` is a name.
syntax region lambdaComment start=~/\*\ze\_.\{-}\*/~ end=~\*/~ contains=@Spell

syntax sync minlines=100

highlight default link lambdaDefinition Function
highlight default link lambdaFunction Function
highlight default link lambdaParameter Identifier
highlight default link lambdaProof Function
highlight default link lambdaKeyword Keyword
highlight default link lambdaImport Include
highlight default link lambdaPath String
highlight default link lambdaBinder Keyword
highlight default link lambdaOperator Operator
highlight default link lambdaStep Keyword
highlight default link lambdaComment Comment
highlight default link lambdaNestingComment Comment

let b:current_syntax = 'lambda'
