package lp

// RecoverWithin is Recover with a chosen limit on its work.
var RecoverWithin = recoverWithin
