;;; -*- Mode: Lisp -*-
;;; The commands of emitted theories.

(in-package :pvs)

(defstep tm-claim (check &key at expand)
  (let ((step (tm--from-lemma check at expand nil)))
    (tm-or-else__ step (then (tm-skolemize__) (lemma check) (tm-unfolded-at__ at expand nil))))
  "[taylor_models] Proves a claim from the lemma CHECK, which says that the checker
accepts a certificate for it. AT has a term for each variable of the box, in which
a quantified x is called x!1. EXPAND names the definitions that the claim uses."
  "Proving the claim from ~a")

(defun tm--about-terms? (formula)
  (not (tm--rational-fact? formula)))

(defun tm--nonlinear? (term)
  "Whether linear arithmetic knows nothing of TERM, not even from its type that it is not negative."
  (and (application? term)
       (if (assoc (tm--operator term) *tm--table* :test #'string=)
           (not (subtype-of? (type term) (pc-typecheck (pc-parse "nonneg_real" 'type-expr))))
           (member (tm--operator term) '("Tan?" "^") :test #'string=))
       (not (tm--rational term))))

(defun tm--simple? (formula)
  "Whether FORMULA is small enough to try linear arithmetic on it."
  (< (length (tm--subterms formula #'application?)) 12))

(defun tm--assumption? (formula)
  "Whether FORMULA is an assumption of NASALib's integrals, which auto-rewrites prove."
  (member (tm--operator formula) '("connected?" "not_one_element?") :test #'string=))

(defun tm--from-check (check at expand)
  "A step for a TCC of the claim. If the variables AT are not in scope, the TCC is the box's."
  (let* ((names (tm--skolem-names))
         (inside? (and at (every #'(lambda (term) (some #'(lambda (name) (search name term)) names)) at)))
         (from-claim `(then (lemma ,check) (tm-unfolded-at__ ,at ,expand t)))
         (from-ends `(then (lemma ,check) (tm-ends__ ,expand))))
    (cond (inside? `(tm-or-else__ ,from-claim ,from-ends))
          (at from-ends)
          (t `(tm-or-else__ ,from-ends ,from-claim)))))

(defun tm--tcc-step (check at expand)
  (let* ((goal (car (tm--consequents)))
         (names (tm--skolem-names))
         (typed (if names `(typepred ,@names) '(skip)))
         (prepare `(then ,typed (tm-expand-all__ ,expand))))
    (cond ((tm--assumption? goal) '(then (hide -) (assert)))
          ((string= (tm--operator goal) "finite_support")
           '(then (rewrite "coefficients_support") (eval-formula)))
          ((and (null check) expand)
           `(tm-or-else__ (then ,typed (tm-match__)) (then ,prepare (tm-match__))))
          ((null check) `(then ,prepare (tm-match__)))
          ((tm--simple? goal)
           (let ((ways `((then (flatten) (tm-numbers__) (tm-linear__)) ,(tm--from-check check at expand))))
             `(then ,prepare (tm-or-else__ ,@(if (tm--subterms goal #'tm--nonlinear?) (reverse ways) ways)))))
          (t `(then ,prepare ,(tm--from-check check at expand))))))

(defstrat tm-any-tcc__ (check at expand)
  (then (tm-skolemize__) (let ((step (tm--tcc-step check at expand))) step))
  "[taylor_models] As tm-tcc, for a TCC that is not word for word a side condition of CHECK.")

(defun tm--no-range? (formula)
  (not (or (tm--inside? formula) (every #'name-expr? (or (tm--compared formula) '(nil))))))

(defstrat tm-from-ranges__ ()
  (then (flatten) (tm-hide__ tm--no-range?) (tm-expand__ ("##")) (tm-expand__ ("[||]")) (beta) (flatten) (assert))
  "[taylor_models] Compares variables with numbers by their ranges, which is quicker than by a long check.")

(defun tm--first-tcc-step (check at expand)
  (let ((goal (tm--conclusion (car (tm--consequents))))
        (otherwise `(tm-any-tcc__ ,check ,at ,expand)))
    (cond ((tm--natural-power? goal)
           `(then ,(tm--stripping-step) (delete -) (flatten) (tm-hide__ tm--about-terms?) (assert) (tm-numbers__)))
          ((and check (tm--compared goal) (not (tm--assumption? goal)))
           (let ((step `(tm-or-else__ ,(tm--from-lemma check at expand t) ,otherwise)))
             (if (and (cdr at) (every #'name-expr? (tm--compared goal)))
                 `(tm-or-else__ (then ,(tm--stripping-step) (tm-from-ranges__)) ,step)
                 step)))
          (t otherwise))))

(defstep tm-tcc (&key check at expand)
  (let ((step (tm--first-tcc-step check at expand))) step)
  "[taylor_models] Proves a TCC of a claim from the lemma CHECK, with the arguments of
tm-claim. Without CHECK, it proves a TCC that follows from the types of its variables."
  "Proving a side condition")

(defstep tm-containment (check record coefficients degree center point &key expand)
  (then (tm-expand__ ("containment"))
        (skolem 1 "xu!1")
        (typepred "xu!1")
        (lemma check)
        (let ((tier (tm--tier))
              (theorem (format nil "check_~a_sound" tier))
              (names (cons record expand)))
          (then (forward-chain theorem)
                (forward-chain "ck_record_sound")
                (hide -2 -3)
                (inst -1 coefficients degree center point "xu!1")
                (branch (split -1)
                        ((then (flatten) (hide -1) (tm-unfold__ tier -1) (tm-expand-all__ names) (beta) (tm-match__))
                         (eval-formula)
                         (then (hide 2) (tm-unfold__ tier 1) (tm-expand-all__ expand) (tm-linear__)))))))
  "[taylor_models] Proves the containment of RECORD, whose polynomial has the list COEFFICIENTS
and the DEGREE, from the lemma CHECK of a model around CENTER. POINT is the model's
variable in terms of the record's, xu!1. EXPAND is as for tm-claim."
  "Proving the containment from ~a")
