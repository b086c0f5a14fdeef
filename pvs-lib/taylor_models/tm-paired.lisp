;;; -*- Mode: Lisp -*-
;;; The short way from a checked certificate to the user's own terms, by the pairs of ck_paired.
;;; It takes a fixed number of steps. Terms are built as objects, since starting the parser or
;;; evaluating a strategy's LET takes longer than most steps do.

(in-package :pvs)

(defvar *tm--constants* nil "The names typechecked for this step, by their text.")
(defvar *tm--stand-ins* nil "The operators for which the text so far has a stand-in.")
(defvar *tm--pair-functions* nil "The table of functions.")
(defvar *tm--signatures* nil "Those of the terms met so far.")
(defvar *tm--wanted* nil "The signatures of the terms that the goal compares.")
(defvar *tm--unfolded* nil "The terms whose side conditions are unfolded already.")

(defun tm--name (text)
  (mk-name-expr (intern text :pvs)))

(defun tm--build (name &rest arguments)
  "The constant NAME of the library, applied to ARGUMENTS if there are any."
  (let ((constant (or (gethash name *tm--constants*)
                      (setf (gethash name *tm--constants*)
                            (internal-pc-typecheck (tm--name name) :tccs 'none)))))
    (if arguments (apply #'make!-application constant arguments) constant)))

(defun tm--coordinate (term)
  "TERM, which may be a text, as a typechecked term. A variable that is not in scope is 0."
  (cond ((not (stringp term)) term)
        ((member term (tm--skolem-names) :test #'string=) (tm--build term))
        ((every #'(lambda (char) (or (alphanumericp char) (find char "_!"))) term) (make!-number-expr 0))
        (t (internal-pc-typecheck (pc-parse term 'expr) :tccs 'none))))

(defun tm--index-number (index)
  (if (application? index) (1+ (tm--index-number (argument index))) 0))

;;;; Terms

;; Each row: a constructor, its pair, and the operator for which that has a stand-in.
(defparameter *tm--pairs*
  '(("e_neg" "ck_pair_neg") ("e_add" "ck_pair_add") ("e_sub" "ck_pair_sub") ("e_mul" "ck_pair_mul")
    ("e_abs" "ck_pair_abs" "abs") ("e_min" "ck_pair_min" "min") ("e_max" "ck_pair_max" "max")
    ("e_div" "ck_pair_div" "/") ("e_power" "ck_pair_power" "^") ("e_real_power" "ck_pair_real_power" "^^")
    ("e_call" "ck_pair_call") ("ck_angle" "ck_pair_angle" "tm_atan2")))

(defun tm--operands (term)
  (cond ((tm--applies? term 2 "e_call") (list (args2 term)))
        ((tm--applies? term 2 "e_power") (list (args1 term)))
        ((assoc (tm--operator term) *tm--pairs* :test #'string=) (arguments term))))

(defun tm--called (term)
  "The name in PVS of the function or constant that TERM, an e_call, stands for."
  (let ((constructor (tm--operator (args1 term))))
    (or (car (find constructor *tm--table* :key #'fourth :test #'equal))
        (subseq constructor (length "f_")))))

(defun tm--point-term (point)
  (reduce #'(lambda (x others) (tm--build "ck_beside" x others))
          point :from-end t :initial-value (tm--build "ck_origin")))

(defun tm--slot (position point)
  (if (zerop position)
      (tm--build "ck_pair_here" (car point) (tm--point-term (cdr point)))
      (tm--build "ck_pair_later" (car point) (tm--slot (1- position) (cdr point)))))

(defun tm--pair-over (term pairs)
  "The pair of TERM, given those of its operands."
  (destructuring-bind (constructor pair &optional operator)
      (or (assoc (tm--operator term) *tm--pairs* :test #'string=) (throw 'tm--no-pair nil))
    (pushnew (if (string= constructor "e_call") (tm--called term) operator) *tm--stand-ins* :test #'equal)
    (cond ((string= constructor "e_call") (tm--build pair (args1 term) (car pairs)))
          ((string= constructor "e_power") (tm--build pair (car pairs) (args2 term)))
          (t (apply #'tm--build pair pairs)))))

(defun tm--full-pair (term point)
  "The pair with all the text of TERM at POINT."
  (cond ((tm--applies? term 1 "e_num")
         (tm--build "ck_pair_num" *tm--pair-functions* (tm--point-term point) (argument term)))
        ((tm--applies? term 1 "e_var")
         (let ((position (tm--index-number (argument term))))
           (unless (< position (length point)) (throw 'tm--no-pair nil))
           (tm--build "ck_pair_var" *tm--pair-functions* (tm--slot position point))))
        (t (tm--pair-over term (loop for operand in (tm--operands term) collect (tm--full-pair operand point))))))

;;;; The side conditions that a goal may need

;; A term and its text have one signature: their value modulo a prime, with a hash for each name and
;; function. It does not change when PVS rearranges the arithmetic of a TCC.
(defparameter *tm--prime* 2147483647)

(defun tm--inverse (n)
  (loop with inverse = 1
        for power = n then (mod (* power power) *tm--prime*)
        for exponent = (- *tm--prime* 2) then (ash exponent -1) while (plusp exponent)
        when (oddp exponent) do (setq inverse (mod (* inverse power) *tm--prime*))
        finally (return inverse)))

(defun tm--combined (operator signatures)
  (flet ((is? (&rest names) (member operator names :test #'string=)))
    (mod (cond ((is? "+" "e_add") (apply #'+ signatures))
               ((is? "-" "e_sub" "e_neg") (apply #'- signatures))
               ((is? "*" "e_mul") (apply #'* signatures))
               ((is? "/" "e_div" "ck_ratio") (* (first signatures) (tm--inverse (second signatures))))
               (t (reduce #'(lambda (hash next) (+ (* 1000003 hash) (expt (+ next 7) 3))) signatures :initial-value 2)))
         *tm--prime*)))

(defun tm--text-signature (text)
  (let ((value (tm--rational text)))
    (cond (value (tm--combined "/" (list (numerator value) (denominator value))))
          ((name-expr? text) (tm--combined "+" (list (sxhash (string (id text))))))
          ((tm--applies? text 3 "ck_called") (tm--combined "" (list (tm--text-signature (third (arguments text))))))
          ((application? text) (tm--combined (tm--operator text) (mapcar #'tm--text-signature (arguments text))))
          (t 0))))

(defun tm--signature (term point)
  (flet ((operands () (loop for operand in (tm--operands term) collect (tm--signature operand point))))
    (or (gethash term *tm--signatures*)
        (setf (gethash term *tm--signatures*)
              (cond ((tm--applies? term 1 "e_num") (tm--text-signature (argument term)))
                    ((tm--applies? term 1 "e_var") (tm--text-signature (nth (tm--index-number (argument term)) point)))
                    ((tm--applies? term 2 "e_power")
                     (tm--combined "^" (append (operands) (list (tm--text-signature (args2 term))))))
                    ((and (tm--applies? term 2 "e_call") (member (tm--called term) '("pi" "e") :test #'string=))
                     (tm--text-signature (tm--name (tm--called term))))
                    (t (tm--combined (tm--operator term) (operands))))))))

(defun tm--compared (formula)
  "The terms that the atoms of FORMULA are about, but for numbers."
  (cond ((not (application? formula)) nil)
        ((or (conjunction? formula) (disjunction? formula) (implication? formula) (negation? formula))
         (mapcan #'tm--compared (copy-list (arguments formula))))
        (t (remove-if #'tm--rational (copy-list (arguments formula))))))

(defun tm--wanted? (term point)
  (and (or (tm--applies? term 2 "ck_angle") (tm--partial? (if (tm--applies? term 2 "e_call") (args1 term) term)))
       (some #'(lambda (operand) (member (tm--signature operand point) *tm--wanted*))
             (if (tm--applies? term 2 "e_div") (list (args2 term)) (tm--operands term)))
       (not (member term *tm--unfolded* :test #'tc-eq))))

(defun tm--sparse-pairs (terms point)
  "The pairs of TERMS with only the text that the wanted side conditions need, and whether there is any."
  (let ((pairs (loop for term in terms collect (tm--sparse-pair term point))))
    (values (loop for term in terms for pair in pairs
                  collect (or pair (tm--build "ck_pair_whole" *tm--pair-functions* (tm--point-term point) term)))
            (some #'identity pairs))))

(defun tm--sparse-pair (term point)
  (if (tm--wanted? term point)
      (progn (push term *tm--unfolded*) (tm--full-pair term point))
      (multiple-value-bind (pairs any?) (tm--sparse-pairs (tm--operands term) point)
        (and any? (tm--pair-over term pairs)))))

;;;; Claims and boxes

(defun tm--pairs (terms point sparse?)
  (if sparse?
      (values (tm--sparse-pairs terms point))
      (loop for term in terms collect (tm--full-pair term point))))

(defun tm--claim-pair (claim point sparse?)
  (flet ((over (name terms &rest others) (apply #'tm--build name (append others (tm--pairs terms point sparse?))))
         (inner (part) (tm--claim-pair part point sparse?)))
    (cond ((tm--applies? claim 3 "c_compare") (over "ck_pair_compare" (cdr (arguments claim)) (args1 claim)))
          ((tm--applies? claim 3 "c_within") (over "ck_pair_within" (arguments claim)))
          ((tm--applies? claim 1 "c_defined") (over "ck_pair_defined" (arguments claim)))
          ((tm--applies? claim 2 "c_both") (tm--build "ck_pair_both" (inner (args1 claim)) (inner (args2 claim))))
          ((tm--applies? claim 1 "ck_only") (tm--build "ck_pair_only" (inner (argument claim))))
          ((tm--applies? claim 2 "ck_either")
           ;; A later side condition holds only where this comparison fails, which takes its text.
           (let* ((first (inner (args1 claim)))
                  (before *tm--unfolded*)
                  (rest (inner (args2 claim))))
             (tm--build "ck_pair_either"
                        (if (eq before *tm--unfolded*) first (tm--claim-pair (args1 claim) point nil))
                        rest)))
          (t (throw 'tm--no-pair nil)))))

(defun tm--box-pair (box point)
  (cond ((and point (tm--applies? box 3 "box_range"))
         (destructuring-bind (lo hi rest) (arguments box)
           (tm--sparse-pairs (list lo hi) nil)
           (tm--build "ck_pair_range" (car point) (tm--full-pair lo nil) (tm--full-pair hi nil) (tm--box-pair rest (cdr point)))))
        ((string= (tm--operator box) "box_end") (tm--build "ck_pair_end" *tm--pair-functions*))
        (t (throw 'tm--no-pair nil))))

(defun tm--dimension (box)
  (if (tm--applies? box 3 "box_range") (1+ (tm--dimension (third (arguments box)))) 0))

;;;; The steps

(defun tm--conjuncts (formula)
  (if (conjunction? formula) (mapcan #'tm--conjuncts (copy-list (arguments formula))) (list formula)))

(defun tm--stated (lemma)
  (let ((declaration (find-if #'formula-decl? (get-declarations (intern lemma :pvs)))))
    (and declaration (definition declaration))))

(defun tm--functions-of (check)
  "The name of the table of functions that CHECK, a call of a checker, is about."
  (if (string= (tm--operator check) "check_cases") "elementary" (subseq (tm--operator check) (length "check_"))))

(defun tm--replacing (lemma operators)
  "The steps that replace those of OPERATORS for which LEMMA has an equation."
  (let* ((equations (tm--conjuncts (tm--stated lemma)))
         (fnums (loop for nil in equations for fnum downfrom -1 collect fnum))
         (chosen (loop for equation in equations for fnum in fnums
                       when (member (tm--operator (args1 equation)) operators :test #'equal) collect fnum)))
    (when chosen
      `((lemma ,(tm--name lemma)) (flatten-disjunct -1)
        ,@(loop for fnum in chosen collect `(replace ,fnum))
        (delete ,@fnums)))))

(defun tm--softening (check)
  "The steps that put stand-ins for those functions in the sequent whose type names their argument.
PVS normalizes that argument whenever it changes, so these go before any other."
  (let* ((formulas (append (tm--antecedents) (tm--consequents)))
         (operators (mapcar #'tm--operator
                            (tm--subterms formulas #'(lambda (term)
                                                       (or (tm--applies? term 1 "abs" "sqrt")
                                                           (tm--applies? term 2 "min" "max")))))))
    (when operators
      `(,@(tm--replacing "ck_stand_ins" operators)
        ,@(tm--replacing (format nil "ck_~a_spelling" (tm--functions-of check)) operators)
        (beta)))))

(defun tm--paired-steps (check point conditions?)
  (let* ((cases? (string= (tm--operator check) "check_cases"))
         (tier (tm--functions-of check))
         (*tm--pair-functions* (tm--build (format nil "~a_functions" tier)))
         (box (tm--box-pair (args1 check) point))
         (claim (tm--claim-pair (args2 check) point conditions?))
         (operators (list* (tm--operator check) (and conditions? "ck_allowed") *tm--stand-ins*))
         (pairs (loop for name being the hash-keys of *tm--constants*
                      when (eql (search "ck_pair_" name) 0) collect name)))
    (when (or *tm--unfolded* (not conditions?))
      `(then ,@(tm--softening check)
             (lemma ,(tm--name (if cases? "ck_choices_sound" "ck_pairs_sound")))
             (flatten-disjunct -1)
             (delete ,(if conditions? -1 -2))
             (branch (instantiate -1 (,box ,claim))
                     ((then (expand ,(tm--names (list* "ck_pair_says" "ck_pair_needs" pairs)) -1 :assert? none)
                            ,@(tm--replacing (format nil "ck_~a_spelling" tier) operators)
                            ,@(and cases? (tm--replacing "ck_cases_spelling" operators))
                            ,@(tm--replacing "ck_stand_ins" operators)
                            ,@(and conditions? `((expand ,(tm--names (list (format nil "~a_domain" tier)))
                                                         * :assert? none)))
                            (beta)
                            (bddsimp)
                            (tm-closing__ ,conditions?))
                      (then (hide-all-but 1) (tm-tcc$))))))))

(defun tm--paired-step (point conditions?)
  "A step that proves the goal from the check in formula -1, taken at POINT, or else from its side
conditions. It does nothing if the check has an integral, or no side condition like the goal."
  (let* ((check (car (tm--antecedents)))
         (*tm--constants* (make-hash-table :test 'equal))
         (*tm--signatures* (make-hash-table :test 'eq))
         (*tm--wanted* (and conditions? (mapcar #'tm--text-signature (mapcan #'tm--compared (tm--consequents)))))
         (*tm--stand-ins* nil)
         (*tm--unfolded* nil)
         (padded (loop for position below (tm--dimension (args1 check))
                       collect (tm--coordinate (or (nth position point) "0")))))
    (or (catch 'tm--no-pair (tm--paired-steps check padded conditions?))
        '(skip))))

(defun tm--inside? (formula)
  (and (tm--applies? formula 2 "##") (not (application? (args1 formula)))))

(defun tm--without-twin (formulas)
  "Those of FORMULAS that compare no term that another compares too, however it is arranged."
  (let ((signatures (loop for formula in formulas
                          collect (and (tm--comparison? formula "=" "/=" "<" "<=" ">" ">=")
                                       (tm--text-signature (args1 formula))))))
    (loop for formula in formulas for signature in signatures
          unless (and signature (> (count signature signatures) 1)) collect formula)))

(defun tm--closing-step (conditions?)
  "A step for what the connectives leave: a range that no hypothesis states in so many words, or a
side condition that PVS has rearranged."
  (flet ((hiding (formulas) `(delete ,@(tm--fnums #'(lambda (formula) (member formula formulas))))))
    (let ((formulas (append (tm--antecedents) (tm--consequents))))
      (cond ((some #'tm--inside? (tm--consequents))
             `(then ,(hiding (append (remove-if #'tm--inside? (tm--consequents))
                                     (remove-if-not #'(lambda (formula) (tm--applies? formula 3 "ck_valid?")) formulas)
                                     (remove-if-not #'(lambda (formula) (eql (search "check_" (tm--operator formula)) 0))
                                                    formulas)))
                    (tm-expand__ ("ck_ratio" "ck_raised" "ck_abs" "ck_min" "ck_max"))
                    (tm-linear__)))
            (conditions? `(then ,(hiding (tm--without-twin formulas)) (assert)))
            (t '(skip))))))

(defstrat tm-closing__ (conditions?)
  (let ((step (tm--closing-step conditions?))) step)
  "[taylor_models] Finishes what the text of a check has left open.")

(defun tm--from-lemma (check at expand conditions?)
  "A step that proves the goal, as it is stated, from the lemma CHECK, or else leaves some of it."
  `(then ,@(and (tm--stated check) (tm--softening (tm--stated check)))
         ,(tm--stripping-step)
         (lemma ,(tm--name check))
         (tm-paired__ ,at ,expand ,conditions?)))

(defstrat tm-paired__ (point expand conditions?)
  (then (if expand (tm-expand-all__ expand) (skip))
        (let ((step (tm--paired-step point conditions?))) step))
  "[taylor_models] As tm-at__, by pairs.")
