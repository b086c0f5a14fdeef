;;; -*- Mode: Lisp -*-
;;; Written from src/syntax/function.rs by: TM2PVS_WRITE_LISP=1 cargo test --lib emit::lisp

(in-package :pvs)

;; Each row: a function's name in PVS, its theory, its name in a .tm file, its constructor in
;; ck_function and the first checker that reads that (both NIL if it has none), and whether it
;; is partial.
(defparameter *tm--table*
  '(("abs" "real_defs" "abs" nil nil nil)
    ("sqrt" "sqrt" "sqrt" "f_sqrt" 0 t)
    ("exp" "ln_exp" "exp" "f_exp" 1 nil)
    ("ln" "ln_exp" "ln" "f_ln" 1 t)
    ("sin" "sincos_def" "sin" "f_sin" 2 nil)
    ("cos" "sincos_def" "cos" "f_cos" 2 nil)
    ("tan" "trig_basic" "tan" "f_tan" 2 t)
    ("asin" "asin" "asin" "f_asin" 2 t)
    ("acos" "acos" "acos" "f_acos" 2 t)
    ("atan" "atan" "atan" "f_atan" 2 nil)
    ("sinh" "hyperbolic" "sinh" "f_sinh" 2 nil)
    ("cosh" "hyperbolic" "cosh" "f_cosh" 2 nil)
    ("tanh" "hyperbolic" "tanh" "f_tanh" 2 nil)
    ("log_2" "ck_log" "log2" "f_log2" 2 t)
    ("log_10" "ck_log" "log10" "f_log10" 2 t)
    ("cbrt" "ck_cbrt" "cbrt" "f_cbrt" 2 nil)
    ("asinh" "hyperbolic" "asinh" "f_asinh" 2 nil)
    ("acosh" "hyperbolic" "acosh" "f_acosh" 2 t)
    ("atanh" "hyperbolic" "atanh" "f_atanh" 2 t)
    ("expm1" "ck_near_one" "expm1" "f_expm1" 2 nil)
    ("log1p" "ck_near_one" "log1p" "f_log1p" 2 t)
    ("erf" "ck_error_function" "erf" "f_erf" 2 nil)
    ("erfc" "ck_error_function" "erfc" "f_erfc" 2 nil)
    ("floor" "floor_ceil" "floor" nil nil nil)
    ("ceiling" "floor_ceil" "ceil" nil nil nil)
    ("sign_ext" "sign" "sign" nil nil nil)))
