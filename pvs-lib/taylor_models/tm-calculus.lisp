;;; -*- Mode: Lisp -*-
;;; The commands of lemmas with derivatives, sums and products.
;;;
;;; The text of a claim stops at each computed term T, and leaves rl_defined?(T, xs) and its value.
;;; These commands show that a function of the lemma is the one inside T, and then put the lemma's
;;; own words for that value.

(in-package :pvs)

;; Each row: the constructor of T, the predicate that its function is the lemma's, and its operators there.
(defparameter *tm--computed*
  '(("rl_deriv" "rl_function_is?" "deriv" "derivable?")
    ("rl_sum" "rl_terms_are?" "sigma") ("rl_product" "rl_terms_are?" "product")
    ("rl_nat_sum" "rl_nat_terms_are?" "sigma") ("rl_nat_product" "rl_nat_terms_are?" "product")))

(defun tm--computed-row (term)
  (and (application? term) (assoc (tm--operator term) *tm--computed* :test #'string=)))

(defun tm--unbound-terms (test)
  "The terms of the sequent that satisfy TEST and stand under no binder, each once."
  (let ((found nil))
    (mapobject #'(lambda (part)
                   (when (and (application? part) (funcall test part)) (push part found))
                   (or (type-expr? part) (binding-expr? part) (tm--computed-row part)))
               (append (tm--antecedents) (tm--consequents)))
    (remove-duplicates (nreverse found) :test #'tc-eq :from-end t)))

(defun tm--function-in (term)
  "The function that TERM differentiates, sums or multiplies."
  (cond ((tm--applies? term 2 "deriv" "derivable?") (args1 term))
        ((tm--applies? term 3 "sigma" "product") (third (arguments term)))))

(defun tm--agreement (defined term)
  "That the function of the lemma's TERM is the one in DEFINED, if the two are of one kind."
  (destructuring-bind (constructor predicate &rest operators) (tm--computed-row (args1 defined))
    (let ((function (tm--function-in term))
          (*tm--constants* (make-hash-table :test 'equal)))
      (and (member (tm--operator term) operators :test #'string=)
           (eq (null (search "nat" constructor)) (not (subtype-of? (domain (find-supertype (type function))) *naturalnumber*)))
           (tm--build predicate function (args1 (args1 defined)) (args2 defined))))))

(defun tm--agreements ()
  (remove-if-not #'(lambda (formula) (find (tm--operator formula) *tm--computed* :key #'second :test #'string=))
                 (tm--antecedents)))

(defun tm--agreement-for (defined)
  (find-if #'(lambda (agreement) (tc-eq (cdr (arguments agreement)) (list (args1 (args1 defined)) (args2 defined))))
           (tm--agreements)))

(defstrat tm-read-defined__ ()
  (then (forward-chain "rl_defined_says")
        (flatten-disjunct -1 :depth 1)
        (delete -3)
        (replace -2)
        (delete -2)
        (tm-read-conditions__)
        (tm-read__ *))
  "[taylor_models] Puts the side conditions for rl_defined? in formula -1, and its text for the term's value.")

(defstrat tm-agree__ ()
  (let ((name (format nil "tm_at!~d" (1+ (length (tm--skolem-names)))))
        (predicate (list (tm--operator (car (tm--consequents))))))
    (then (hide-all-but 1) (tm-expand__ predicate) (skolem 1 name) (beta) (flatten-disjunct 1 :depth 1)
          (tm-read-defined__) (tm-computed__ nil) (lift-if +) (tm-match__)))
  "[taylor_models] Proves that the function of a lemma is that of a computed term.")

(defstrat tm-guarded__ ()
  (then (hide-all-but 1) (skosimp*) (tm-match__))
  "[taylor_models] Proves a TCC of a function from the guard that it stands under.")

(defun tm--value-step (defined agreement)
  "The step that puts the lemma's words for the value of the term of DEFINED, which is formula -1."
  (let* ((term (args1 defined))
         (lemma (format nil "~a_is" (tm--operator term)))
         (names (cond ((tm--applies? term 2 "rl_deriv") '("F" "xs" "b" "a"))
                      ((search "nat" lemma) '("g" "xs" "N" "first" "last"))
                      (t '("g" "xs" "T" "lo" "hi"))))
         (values (list* (args1 agreement) (args2 defined) (arguments term))))
    `(branch (lemma ,lemma ,(mapcan #'list names (copy-list values)))
             ((branch (split -1 :depth 1)
                      (,(if (tm--applies? term 2 "rl_deriv")
                            '(then (flatten-disjunct -1 :depth 2) (replace -3) (delete -3) (tm-read-defined__))
                            '(then (replace -1) (delete -1)))
                       (bddsimp)))
              (tm-guarded__)))))

(defun tm--computed-step (done)
  "DONE has the rl_defined? that have had their turn, and the agreements that have been tried."
  (flet ((done? (formula) (member formula done :test #'tc-eq)))
    (let* ((open (remove-if #'done? (tm--unbound-terms
                                     #'(lambda (term) (and (tm--applies? term 2 "rl_defined?") (tm--computed-row (args1 term)))))))
           (ready (find-if #'tm--agreement-for open))
           (guess (loop for term in (tm--unbound-terms #'tm--function-in)
                        for known? = (find (tm--function-in term) (tm--agreements) :key #'args1 :test #'tc-eq)
                        thereis (loop for defined in (and (not ready) (not known?) open)
                                      for agreement = (tm--agreement defined term)
                                      thereis (and agreement (not (done? agreement)) agreement))))
           (go-on `(tm-computed__ ,(cons (or ready guess) done))))
      (cond (ready `(branch (case ,ready)
                            ((then (tm-bare__ ,ready) ,(tm--value-step ready (tm--agreement-for ready)) ,go-on)
                             (tm-or-else__ (tm-match__) ,go-on)
                             (tm-guarded__))))
            (guess `(then (try (branch (case ,guess) ((skip) (then (tm-agree__) (fail)) (tm-guarded__))) (skip) (skip))
                          ,go-on))
            (t '(skip))))))

(defstrat tm-bare__ (defined)
  (let ((values (list "t" (args1 defined) "xs" (args2 defined))))
    (branch (lemma "rl_opaque_value" values) ((then (replace -1) (delete -1)) (tm-guarded__))))
  "[taylor_models] Takes rl_opaque off the term of DEFINED.")

(defstrat tm-computed__ (done)
  (let ((step (tm--computed-step done))) step)
  "[taylor_models] Puts the lemma's own words for the values of computed terms.")

(defstrat tm-computed-text__ (conditions? expand)
  (then (flatten-disjunct -1 :depth 2)
        (hide -1)
        (if conditions? (hide -2) (label "tm_claim" -2))
        (tm-read-conditions__)
        (if conditions? (skip) (tm-read__ "tm_claim"))
        (tm-expand-all__ expand)
        (tm-computed__ nil))
  "[taylor_models] Reads formula -1, which says that a claim is defined, has its side conditions and holds.")

(defstrat tm-computed-at__ (point conditions? expand closing)
  (let ((list (tm--point point)))
    (then (forward-chain "check_calculus_sound")
          (hide -2)
          (branch (inst -1 list) ((then (tm-computed-text__ conditions? expand) closing) (ground)))))
  "[taylor_models] As tm-derived-at__, from check_calculus in formula -1.")

(defstep tm-calculus-claim (check &key at expand)
  (then (tm-skolemize__) (lemma check) (tm-computed-at__ at nil expand (tm-match__)))
  "[taylor_models] As tm-rules-claim, for a claim with derivatives, sums or products."
  "Proving the claim from ~a")

(defstep tm-calculus-tcc (check &key at expand)
  (tm-or-else__ (then (skosimp*) (tm-match__)) (tm-tcc-by__ check at expand tm-computed-at__ (t nil (tm-match__))))
  "[taylor_models] As tm-rules-tcc, for a claim with derivatives, sums or products."
  "Proving a side condition from ~a")

(defstep tm-calculus-exists (check &key expand)
  (let ((choose (tm--witnesses-step))
        (theorem (format nil "~a_sound" (tm--operator (tm--stated check)))))
    (then (lemma check) (forward-chain theorem) (hide -2) (skolem -1 "tm_point!1") choose
          (tm-read__ +) (tm-computed-text__ nil expand) (tm-match__)))
  "[taylor_models] As tm-rules-exists, for a claim with derivatives, sums, products or several equations."
  "Proving existence from ~a")
