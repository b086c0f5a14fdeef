;;; -*- Mode: Lisp -*-
;;; The steps that lead from a checked certificate to the user's own terms.

(in-package :pvs)

;;;; Reading the sequent

(defun tm--antecedents ()
  (loop for sform in (s-forms *goal*)
        when (negation? (formula sform)) collect (args1 (formula sform))))

(defun tm--consequents ()
  (remove-if #'negation? (mapcar #'formula (s-forms *goal*))))

(defun tm--operator (expr)
  "The name that EXPR applies, or that it is, as a string."
  (let ((head (if (application? expr) (operator expr) expr)))
    (if (name-expr? head) (string (id head)) "")))

(defun tm--applies? (expr count &rest names)
  (and (application? expr)
       (= (length (arguments expr)) count)
       (member (tm--operator expr) names :test #'string=)))

(defun tm--rational (expr)
  "The value of EXPR if it is made of numbers, + - * / and integer powers, else NIL."
  (cond ((rational-expr? expr) (number expr))
        ((tm--applies? expr 1 "-")
         (let ((x (tm--rational (args1 expr)))) (and x (- x))))
        ((tm--applies? expr 2 "+" "-" "*" "/" "^")
         (let* ((x (tm--rational (args1 expr)))
                (y (and x (tm--rational (args2 expr)))))
           (and y (ecase (char (tm--operator expr) 0)
                    (#\+ (+ x y))
                    (#\- (- x y))
                    (#\* (* x y))
                    (#\/ (and (/= y 0) (/ x y)))
                    (#\^ (and (integerp y) (or (/= x 0) (>= y 0)) (expt x y)))))))))

(defun tm--rational-fact? (formula)
  (and (tm--applies? formula 2 "=" "/=" "<" "<=" ">" ">=")
       (tm--rational (args1 formula))
       (tm--rational (args2 formula))))

(defun tm--true-fact? (formula)
  (and (tm--rational-fact? formula)
       (funcall (find-symbol (tm--operator formula) :common-lisp)
                (tm--rational (args1 formula))
                (tm--rational (args2 formula)))))

(defun tm--false-fact? (formula)
  (and (tm--rational-fact? formula) (not (tm--true-fact? formula))))

(defun tm--text (expr)
  (unparse expr :string t :char-width most-positive-fixnum))

(defun tm--subterms (expr test)
  (let ((found nil))
    (mapobject #'(lambda (part)
                   (when (and (expr? part) (funcall test part)) (push part found))
                   (type-expr? part))
               expr)
    (nreverse found)))

(defun tm--fnums (test)
  "The numbers of the formulas that satisfy TEST."
  (append (loop for formula in (tm--antecedents) for fnum downfrom -1
                when (funcall test formula) collect fnum)
          (loop for formula in (tm--consequents) for fnum from 1
                when (funcall test formula) collect fnum)))

(defun tm--skolem-names ()
  (mapcar #'(lambda (constant) (string (id constant))) (collect-skolem-constants)))

(defvar *tm--names* (make-hash-table :test 'equal))

(defun tm--names (names)
  "NAMES, parsed once and for all: parsing them again would take most of a proof's time."
  (loop for name in names
        collect (or (gethash name *tm--names*)
                    (setf (gethash name *tm--names*) (pc-parse name 'bname)))))

;;;; Small steps

(defstrat tm-or-else__ (step alternative)
  (try (try step (fail) (skip)) (skip) alternative)
  "[taylor_models] STEP if it finishes the proof, else ALTERNATIVE.")

(defstrat tm-expand__ (names &optional (fnums *))
  (let ((parsed (tm--names names)))
    (if names (expand parsed fnums :assert? none) (skip)))
  "[taylor_models] Expands NAMES once, without simplifying.")

(defstrat tm-expand-all__ (names)
  (repeat (tm-expand__ names))
  "[taylor_models] Expands NAMES until none is left, without simplifying.")

(defstrat tm-hide__ (test)
  (let ((fnums (tm--fnums test)))
    (if fnums (hide fnums) (skip)))
  "[taylor_models] Hides the formulas that satisfy the Lisp function TEST.")

(defun tm--stripping (goal taken)
  "The steps that strip GOAL, whose variables get names that are not TAKEN."
  (cond ((forall-expr? goal)
         (let ((names (loop for suffix from 1
                            for names = (loop for binding in (bindings goal)
                                              collect (format nil "~a!~a" (id binding) suffix))
                            unless (intersection names taken :test #'string=) return names)))
           (cons `(skolem 1 ,names) (tm--stripping (expression goal) (append names taken)))))
        ((implication? goal) (cons '(flatten-disjunct 1 :depth 1) (tm--stripping (args2 goal) taken)))))

(defun tm--stripping-step ()
  (let ((steps (tm--stripping (car (tm--consequents)) (tm--skolem-names))))
    (if steps `(then ,@steps) '(skip))))

(defstrat tm-skolemize__ ()
  (let ((step (tm--stripping-step))) step)
  "[taylor_models] Strips quantifiers and hypotheses. A variable x becomes x!1.")

;; Only numbers are evaluated: PVSio attaches floating point to sin, exp and the like.
(defstrat tm-numbers__ ()
  (let ((fnum (or (find-if #'plusp (tm--fnums #'tm--true-fact?))
                  (find-if #'minusp (tm--fnums #'tm--false-fact?)))))
    (if fnum (eval-formula fnum :quiet? t) (skip)))
  "[taylor_models] Finishes the proof if a comparison of two numbers does.")

(defstrat tm-linear__ ()
  (then (tm-expand__ ("##")) (tm-expand__ ("[||]" "abs" "min" "max")) (beta) (smash))
  "[taylor_models] Linear arithmetic on intervals.")

;;;; From a checked certificate to the user's own terms

(defun tm--tier ()
  "The name of the table of functions that formula -1, a call of a checker, is about."
  (subseq (tm--operator (car (tm--antecedents))) (length "check_")))

;; No step here simplifies arithmetic, so the result is the user's text, term for term.
(defstrat tm-unfold__ (tier fnums)
  (let ((table (list (format nil "~a_functions" tier) "ck_between?"))
        (entries (list (format nil "~a_value" tier) (format nil "~a_domain" tier))))
    (then (repeat (try (tm-expand__ ("ck_meaning" "ck_text" "ck_over" "ck_plain" "ck_typed" "ck_pick"
                                     "ck_conditions" "ck_claim_holds?" "ck_inside?")
                                    fnums)
                       (beta fnums)
                       (skip)))
          (try (tm-expand__ table fnums)
               (then (beta fnums) (tm-expand__ entries fnums) (beta fnums))
               (skip))
          (tm-expand__ ("ck_neg" "ck_abs" "ck_add" "ck_sub" "ck_mul" "ck_div" "ck_min" "ck_max" "ck_power")
                       fnums)))
  "[taylor_models] Turns the meaning of the checker's terms into ordinary PVS.")

(defun tm--natural-power? (formula)
  "Whether FORMULA is the side condition of a power whose exponent is not negative."
  (and (disjunction? formula)
       (tm--applies? (args2 formula) 2 ">=")
       (typep (tm--rational (args1 (args2 formula))) '(integer 0))))

(defun tm--partial-function? (term)
  "Whether TERM is the constructor of a function that is not defined everywhere."
  (sixth (find (tm--operator term) *tm--table* :key #'fourth :test #'equal)))

(defun tm--partial? (term)
  "Whether the outermost operation of TERM, a term of the checker, has a side condition."
  (cond ((tm--applies? term 2 "e_div") (not (tm--applies? (args2 term) 1 "e_num")))
        ((tm--applies? term 2 "e_power") (not (typep (tm--rational (args2 term)) '(integer 0))))
        (t (or (member (tm--operator term) '("e_real_power" "e_integral") :test #'string=)
               (tm--partial-function? term)))))

(defun tm--idle? (formula)
  "Whether FORMULA holds no side condition that a TCC could need."
  (or (tm--natural-power? formula)
      (and (member (tm--operator formula) '("ck_conditions" "ck_claim_conditions" "ck_box_conditions")
                   :test #'string=)
           (not (tm--subterms formula #'tm--partial?)))))

(defstrat tm-unfold-conditions__ (tier)
  (then (label "conditions" -1)
        (repeat (then (tm-hide__ tm--idle?)
                      (try (tm-expand__ ("ck_conditions" "ck_claim_conditions" "ck_box_conditions") "conditions")
                           (then (beta "conditions") (flatten "conditions"))
                           (skip))))
        (tm-unfold__ tier *))
  "[taylor_models] Unfolds the side conditions in formula -1, but for those of total terms.")

;; Formula -1 is a check that holds. It gives way to the three parts of ck_valid?.
(defstrat tm-valid__ ()
  (let ((theorem (format nil "check_~a_sound" (tm--tier))))
    (then (forward-chain theorem) (hide -2) (tm-expand__ ("ck_valid?") -1) (flatten-disjunct -1 :depth 2)))
  "[taylor_models] Applies the checker's theorem.")

(defun tm--point (terms)
  (reduce #'(lambda (term rest) (format nil "cons[real](~a, ~a)" (if (stringp term) term (tm--text term)) rest))
          terms :from-end t :initial-value "null[real]"))

(defstrat tm-unfolded-at__ (point expand conditions?)
  (let ((tier (tm--tier))
        (list (tm--point point)))
    (then (tm-valid__)
          (hide -1 -2)
          (branch (inst -1 list)
                  ((spread (split -1 :depth 1)
                           ((then (flatten-disjunct -1 :depth 2)
                                  (if conditions?
                                      (then (hide -1 -3) (tm-unfold-conditions__ tier))
                                      (then (hide -1 -2) (tm-unfold__ tier -1)))
                                  (tm-close__ expand))
                            (then (hide-all-but (- 1))
                                  (tm-unfold__ tier 1)
                                  (tm-expand-all__ expand)
                                  (tm-or-else__ (prop) (tm-linear__)))))
                   (assert)))))
  "[taylor_models] As tm-at__, by unfolding one level of the terms at a time.")

(defstrat tm-at__ (point expand conditions?)
  (tm-or-else__ (tm-paired__ point expand conditions?) (tm-unfolded-at__ point expand conditions?))
  "[taylor_models] Proves the goal from the check in formula -1, taken at POINT: from its
claim, or else from its side conditions.")

(defstrat tm-ends__ (expand)
  (let ((tier (tm--tier)))
    (then (tm-valid__) (hide -1 -3) (tm-unfold-conditions__ tier) (tm-close__ expand)))
  "[taylor_models] Proves the goal from the side conditions of the box in formula -1.")

(defun tm--instances ()
  "A step that instantiates the first universal antecedent with each Skolem constant."
  (let ((fnum (find-if #'minusp (tm--fnums #'forall-expr?))))
    (when fnum
      `(then ,@(loop for name in (tm--skolem-names) collect `(inst-cp ,fnum ,name)) (hide ,fnum)))))

;; PVS's arithmetic takes no term with an IF in it, and a TCC has the IF's condition rearranged.
(defstrat tm-by-cases__ ()
  (if (tm--fnums #'(lambda (formula) (tm--subterms formula #'branch?)))
      (try (lift-if) (then (ground) (tm-by-cases__)) (skip))
      (skip))
  "[taylor_models] Takes the cases of each IF in the sequent.")

;; The side conditions of an integrand stand under a quantifier and a guard.
(defstrat tm-match__ ()
  (then (bddsimp)
        (let ((instances (if (some #'forall-expr? (tm--consequents)) '(skosimp*) (tm--instances))))
          (if instances (then instances (tm-match__)) (then (tm-numbers__) (ground) (tm-by-cases__)))))
  "[taylor_models] Matches the goal against the hypotheses.")

(defstrat tm-close__ (expand)
  (then (tm-expand-all__ expand) (tm-match__))
  "[taylor_models] Expands the definitions EXPAND, and matches the goal against the hypotheses.")
