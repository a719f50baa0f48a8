if exists('b:current_syntax')
  finish
endif

syntax iskeyword @,48-57,_,',192-255

syntax keyword nominalImport import
syntax keyword nominalKeyword atom sort data equivariant eval unify query forall upto let in new И fun as
syntax keyword nominalKeyword def rel nextgroup=nominalDefinition skipwhite
syntax keyword nominalKeyword assert nextgroup=nominalAssertion skipwhite
syntax keyword nominalKeyword rule nextgroup=@nominalAfterRule skipwhite skipempty
syntax keyword nominalConditional if then else match
syntax keyword nominalWordOperator and or not
syntax keyword nominalBoolean true false
syntax keyword nominalHole _
syntax keyword nominalReserved where pub module

" Of two matches that start together, the later one wins.
syntax match nominalOperator /[-+*<>=|@?#↔≈≉♯⊢→⇒⇔≔∷]\|!=\|:[:=]/
syntax match nominalKeyword /[∀∃]/
syntax match nominalKeyword /\<exists\ze\_s*(\_s*\k\+\s*:[:=]\@!/
syntax match nominalUpper /\<[[:upper:]]\k*/
syntax match nominalUnknown /?[0-9']\@!\k\+/
syntax match nominalNumber /\<\d\+\>/
syntax match nominalDefinition /\k\+/ contained
syntax match nominalAssertion /\k\+\ze\s*:[:=]\@!/ contained
syntax match nominalEscape /\\\%([nrt\\"]\|u{\x\+}\)/ contained
syntax region nominalString start=/"/ skip=/\\./ end=/"\|$/ contains=nominalEscape
syntax match nominalComment /--.*/ contains=@Spell

" A rule's premises reach from its label to its bar, or else to the next item. What follows the bar is ordinary code.
" The label may still be to write, so what starts an item on a later line is none.
let s:item = '\<\%(import\|atom\|sort\|data\|equivariant\|def\|eval\|assert\|unify\|rel\|rule\|query\|notation\)\>'
let s:label = '\S\@1<!\%(\%(^\s*\)\@<=' . s:item . '\)\@!\%(\%(--\|───\)\@!\S\)\+'
execute 'syntax region nominalPremises contained transparent contains=TOP'
      \ 'matchgroup=nominalLabel start=/' . s:label . '/'
      \ 'matchgroup=nominalBar end=/[-─]\{3,}/ end=/\ze' . s:item . '/'
syntax match nominalLabelComment /--.*/ contained contains=@Spell nextgroup=@nominalAfterRule skipwhite skipempty
syntax match nominalBar /[-─]\{3,}/ contained
syntax cluster nominalAfterRule contains=nominalPremises,nominalLabelComment,nominalBar

" A quotation holds no comments, and only the server knows its signs. Text in the first column ends it, and all that is
" open in it. Brackets and backticks count even in a comment in a `$(..)`.
syntax region nominalQuotation matchgroup=nominalQuote start=/`/ end=/^\@<!`/ end=/^\ze\S/ contains=@nominalQuoted
syntax cluster nominalQuoted contains=nominalSplice,nominalString,nominalNumber,nominalUnknown
syntax region nominalSplice contained matchgroup=nominalQuote start=/\$(/ end=/^\@<!)/ end=/^\ze\S/ contains=TOP
syntax region nominalBrackets contained containedin=nominalSplice,nominalBrackets transparent contains=TOP
      \ matchgroup=nominalBracket start=/(/ end=/^\@<!)/ end=/^\ze\S/
syntax match nominalSplicedComment /--[^()`]*/ contained containedin=nominalSplice,nominalBrackets

" A notation's head reaches to its template, or else to the next item. Only after a template is a side a keyword.
execute 'syntax region nominalHead transparent contains=TOP,nominalQuotation nextgroup=nominalTemplate'
      \ 'matchgroup=nominalKeyword start=/\<notation\>/ end=/\ze`/ end=/\ze' . s:item . '/'
syntax region nominalTemplate contained matchgroup=nominalQuote start=/`/ end=/^\@<!`/ end=/^\ze\S/
      \ contains=@nominalQuoted nextgroup=nominalSide skipwhite
syntax keyword nominalSide contained left right

syntax sync minlines=100

highlight default link nominalImport Include
highlight default link nominalKeyword Keyword
highlight default link nominalSide Keyword
highlight default link nominalConditional Conditional
highlight default link nominalWordOperator Keyword
highlight default link nominalBoolean Boolean
highlight default link nominalHole Special
highlight default link nominalReserved Error
highlight default link nominalOperator Operator
highlight default link nominalUpper Type
highlight default link nominalUnknown Special
highlight default link nominalNumber Number
highlight default link nominalDefinition Function
highlight default link nominalAssertion Function
highlight default link nominalLabel Function
highlight default link nominalBar Operator
highlight default link nominalEscape SpecialChar
highlight default link nominalString String
highlight default link nominalQuote Special
highlight default link nominalComment Comment
highlight default link nominalLabelComment nominalComment
highlight default link nominalSplicedComment nominalComment

let b:current_syntax = 'nominal'
