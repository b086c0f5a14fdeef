;;; -*- Mode: Lisp -*-
;;; The commands of emitted lemmas with integers, quantifiers or facts.
;;;
;;; The check is of a claim without quantifiers. These commands open each quantifier of the sequent
;;; as that claim has it, and then each branch follows from the claim by logic alone.
;;;
;;; An instance is a list: the place of its quantifier among the outermost ones, its value, and the
;;; instances for the body. The value is (:any NAME), (:term TEXT) or (:zero NAME CHECK POINT).

(in-package :pvs)

(defun tm--outermost (formula)
  "The quantifiers of FORMULA that stand under no other, from left to right."
  (cond ((or (forall-expr? formula) (exists-expr? formula)) (list formula))
        ((or (conjunction? formula) (disjunction? formula) (implication? formula) (negation? formula)
             (iff-or-boolean-equation? formula))
         (loop for part in (arguments formula) append (tm--outermost part)))))

(defun tm--labelled (label)
  (loop for sform in (s-forms *goal*)
        when (member label (label sform) :test #'string=) append (tm--outermost (formula sform))))

(defun tm--placed (quantifiers instances)
  "Each of the INSTANCES, with its quantifier in place of the number."
  (loop for (place . rest) in instances
        when (nth place quantifiers) collect (cons (nth place quantifiers) rest)))

(defun tm--present (text)
  "TEXT with 0 for each constant of another branch, on which this one does not depend."
  (let ((names (tm--skolem-names)))
    (with-output-to-string (out)
      (loop with start = 0
            for end = (or (position-if-not #'(lambda (c) (or (alphanumericp c) (find c "_!"))) text :start start)
                          (length text))
            for word = (subseq text start end)
            do (write-string (if (and (find #\! word) (not (member word names :test #'string=))) "0" word) out)
            while (< end (length text))
            do (write-char (char text end) out) (setq start (1+ end))))))

(defun tm--fnum-for (instance)
  "The number of the formula that INSTANCE opens, if that stands by itself and on the right side."
  (destructuring-bind (quantifier (kind &rest value) &rest inner) instance
    (declare (ignore value inner))
    (find-if (if (eq (eq kind :any) (forall-expr? quantifier)) #'plusp #'minusp)
             (tm--fnums #'(lambda (formula) (tc-eq formula quantifier))))))

(defstrat tm-whole__ ()
  (let ((steps `(then (skip) ,@(loop for constant in (collect-skolem-constants)
                                     when (subtype-of? (type constant) *integer*)
                                     append `((lemma "floor_int") (instantiate -1 ,(string (id constant))))))))
    steps)
  "[taylor_models] Adds that each constant of an integer type is its own floor.")

(defstrat tm-by-check__ (check at expand conditions?)
  (let ((point (mapcar #'tm--present at)))
    (then (tm-whole__) (lemma check) (tm-derived-at__ point conditions? (tm-close__ expand))))
  "[taylor_models] Proves the sequent from the claim of CHECK, or from its side conditions.")

(defstrat tm-zero__ (name check point)
  (let ((list (tm--point (mapcar #'tm--present point))))
    (then (lemma check)
          (forward-chain "check_crossing_sound")
          (hide -2)
          (branch (instantiate -1 list)
                  ((then (skolem -1 name)
                         (flatten-disjunct -1 :depth 1)
                         (forward-chain "rl_true_says")
                         (hide -2 -3)
                         (tm-read__ -1))
                   (ground)))))
  "[taylor_models] Brings in NAME as the zero that CHECK shows to exist at POINT.")

(defun tm--opening (instance others way)
  "The step that opens the quantifier of INSTANCE, and goes on with its body and the OTHERS."
  (destructuring-bind (quantifier (kind text &rest origin) &rest inner) instance
    (let* ((fnum (tm--fnum-for instance))
           (later (make-list (1- (length (bindings quantifier))) :initial-element '_))
           (go-on `(tm-opened__ ,inner ,others ,way)))
      `(then (copy ,fnum)
             (label "tm_opened" ,(signum fnum))
             ,(if (eq kind :any)
                  `(then (skolem "tm_opened" (,text ,@later)) ,go-on)
                  `(then ,(if (eq kind :zero) `(tm-zero__ ,text ,@origin) '(skip))
                         (branch (instantiate "tm_opened" (,(if (eq kind :zero) text (tm--present text)) ,@later))
                                 (,go-on
                                  (tm-or-else__ (then (hide-all-but 1) (tm-match__))
                                                (tm-by-check__ ,@(butlast way) t))))))))))

(defstrat tm-opened__ (inner others way)
  (let ((pending (append (tm--placed (tm--labelled "tm_opened") inner) others)))
    (then (unlabel "tm_opened") (tm-open-all__ pending way)))
  "[taylor_models] Goes on with the INNER instances of the formula that has just been opened.")

(defun tm--next-opening (pending way)
  "Cases come first and then new constants, so that a term finds all that it can depend on."
  (let* ((ready (remove-if-not #'tm--fnum-for pending))
         (next (or (find :any ready :key #'caadr) (car ready)))
         (joined (car (tm--fnums #'(lambda (formula)
                                     (and (not (binding-expr? formula))
                                          (intersection (tm--outermost formula) (mapcar #'car pending) :test #'tc-eq)))))))
    (cond (joined `(try (split ,joined :depth 1) (tm-open-all__ ,pending ,way) (fail)))
          (next (tm--opening next (remove next pending) way))
          (t `(then ,(if (fourth way) '(skip) '(tm-hide__ tm--outermost)) (tm-by-check__ ,@way))))))

(defstrat tm-open-all__ (pending way)
  (then (flatten) (let ((step (tm--next-opening pending way))) step))
  "[taylor_models] Opens the PENDING instances, and closes each branch by the WAY, which has the
arguments of tm-by-check__.")

(defstrat tm-cite__ (using instances way)
  (let ((labels (loop for name in using for number from 0 collect (format nil "tm_fact~d" number)))
        (steps `(then (skip) ,@(loop for name in using for label in labels
                                     append `((lemma ,name) (tm-label-first__ ,label)))))
        (expand (third way)))
    (then steps
          (tm-expand-all__ expand)
          (let ((pending (tm--placed (mapcan #'tm--labelled (append labels '("tm_claim"))) instances)))
            (tm-open-all__ pending way))))
  "[taylor_models] Adds the lemmas USING, and opens their quantifiers and those of tm_claim.")

;; A lemma that is a negation becomes a consequent.
(defstrat tm-label-first__ (label)
  (let ((fnum (if (negation? (formula (car (s-forms *goal*)))) -1 1))) (label label fnum))
  "[taylor_models] Labels the formula that has just been added.")

(defstep tm-logic-claim (check &key for at using instances expand)
  (let ((way (list check at expand nil)))
    (then (label "tm_claim" *) (if for (skolem 1 for) (skip)) (tm-cite__ using instances way)))
  "[taylor_models] Proves a lemma from the lemmas USING and from CHECK, which says that the rules
accept a derivation of a claim without quantifiers. FOR names the lemma's own variables, and AT those
of that claim. INSTANCES has the values for the quantifiers. EXPAND is as for tm-claim."
  "Proving the claim from ~a")

(defstep tm-logic-tcc (check &key at using instances expand)
  (let ((way (list check at expand t)))
    (if (tm--assumption? (tm--conclusion (car (tm--consequents))))
        (then (skosimp*) (hide -) (assert))
        (then (tm-skolemize__) (tm-expand-all__ expand) (flatten) (tm-numbers__) (tm-cite__ using instances way))))
  "[taylor_models] Proves a TCC of such a lemma from CHECK, whose claim is that the lemma is defined."
  "Proving a side condition from ~a")
