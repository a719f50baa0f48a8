if exists('b:current_syntax')
  finish
endif

syntax iskeyword @,48-57,_,',192-255

syntax keyword nominalImport import
syntax keyword nominalKeyword atom sort data equivariant eval assert unify forall upto let in new И fun as
syntax keyword nominalKeyword def nextgroup=nominalDefinition skipwhite
syntax keyword nominalConditional if then else match
syntax keyword nominalWordOperator and or not
syntax keyword nominalBoolean true false
syntax keyword nominalHole _
syntax keyword nominalReserved rel rule query notation where pub module

" Of two matches that start together, the later one wins.
syntax match nominalOperator /[-+*<>=|@?#↔≈≉♯⊢→⇒⇔≔∷]\|!=\|:[:=]/
syntax match nominalKeyword /∀/
syntax match nominalReserved /`/
syntax match nominalUpper /\<[[:upper:]]\k*/
syntax match nominalUnknown /?[0-9']\@!\k\+/
syntax match nominalNumber /\<\d\+\>/
syntax match nominalDefinition /\k\+/ contained
syntax match nominalEscape /\\\%([nrt\\"]\|u{\x\+}\)/ contained
syntax region nominalString start=/"/ skip=/\\./ end=/"\|$/ contains=nominalEscape
syntax match nominalComment /--.*/ contains=@Spell

highlight default link nominalImport Include
highlight default link nominalKeyword Keyword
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
highlight default link nominalEscape SpecialChar
highlight default link nominalString String
highlight default link nominalComment Comment

let b:current_syntax = 'nominal'
