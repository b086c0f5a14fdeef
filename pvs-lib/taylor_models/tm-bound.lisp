;;; -*- Mode: Lisp -*-
;;; The command taylor-bound.
;;;
;;; The ends must be known before the formula can be stated. So a first proof, which is undone,
;;; prepares the sequent for e ## [|0, 0|] and asks for the range. The second has the same parts.
;;; A certificate is the entry "range LO HI", and then that of the derivation.

(in-package :pvs)

(defun tm--parse-ratio (text)
  (let* ((negative? (uiop:string-prefix-p "-" text))
         (terms (uiop:split-string (subseq text (if negative? 1 0)) :separator "/")))
    (unless (and (<= 1 (length terms) 2) (every #'tm--digits? terms) (notany #'zerop (mapcar #'parse-integer (cdr terms))))
      (tm--give-up "that is not a certificate."))
    (* (if negative? -1 1) (/ (parse-integer (car terms)) (parse-integer (or (cadr terms) "1"))))))

(defun tm--ask-range (digits effort)
  "The certificate for the range of the term in formula 1."
  (let* ((*tm--unread* nil)
         (parts (tm--parts))
         (goal (find-if #'(lambda (part) (and (tm--consequent? part) (eq (car (tm-part-tree part)) :within)))
                        parts))
         (usable (remove-if #'(lambda (part) (member (tm-part-kind part) '(:exists :whole))) parts))
         (problem (if goal (tm--connected goal usable) (tm--give-up "the expression cannot be read.")))
         (*tm--variables* (tm--variables-of problem parts))
         (text (format nil "~abound ~a = ~a with digits ~d~%" (tm--problem-text (butlast problem))
                       (tm-part-name goal) (tm--source (cadr (tm-part-tree goal))) digits))
         (answer (tm--answer text effort "--sequent"))
         (entries (tm--entries (or (tm--certificate-in answer) ""))))
    (unless (tm--certificate-in answer)
      (tm--explain answer *tm--variables* (tm--reading-losses problem problem answer))
      (throw 'tm--unreadable nil))
    (format nil "~{~a~^ ~}; ~a" (car entries) (tm--entry-text (cadr entries)))))

(defun tm--goal-like? (formula)
  "Whether the consequent FORMULA does more than exclude one value, as x /= 0 does once flattened."
  (not (and (equation? formula) (some #'tm--rational (arguments formula))
            (some #'name-expr? (arguments formula)))))

(defstrat tm-within__ (expr lo hi limit proof)
  (let ((infix (format nil "(~a) ## [|~a, ~a|]" expr lo hi))
        (goals (loop for fnum in (tm--fnums #'tm--goal-like?) when (plusp fnum) collect fnum))
        (others (mapcar #'1+ goals)))
    (branch (case infix)
            ((skip)
             (then (hide others) limit proof)
             (tm-or-else__ (then (hide others) (taylor-model)) (skip)))))
  "[taylor_models] Adds EXPR ## [|LO, HI|], and proves it by PROOF from the hypotheses.")

(defun tm--range-step (expr certificate limit)
  (destructuring-bind (&optional range entry &rest others) (tm--entries certificate)
    (unless (and (= (length range) 3) (string= (car range) "range") entry (null others))
      (tm--give-up "that is not a certificate."))
    `(tm-within__ ,expr ,@(loop for end in (cdr range) collect (tm--decimal (tm--parse-ratio end))) ,limit
                  (tm-or-else__ (tm-by-rules__ ,(tm--entry-text entry) 1 nil) (fail)))))

(defstrat tm-find-range__ (digits effort)
  (then (tm-prepare-rules__)
        (let ((found (setq *tm--found* (list (catch 'tm--unreadable (tm--ask-range digits effort))))))
          (fail)))
  "[taylor_models] Leaves the certificate of a range in *tm--found*, and fails.")

(defstrat tm-add-range__ (expr certificate limit print?)
  (let ((found (or certificate (car *tm--found*)))
        (step (or (and found (catch 'tm--unreadable (tm--range-step expr found limit))) '(skip)))
        (printed (when (and found print?)
                   (format t "~&(taylor-bound ~s :certificate ~s~{ ~s~})~%" expr found (cdr print?)))))
    (try (try step (skip) (skip)) (skip) (tm-failed__ "taylor-bound")))
  "[taylor_models] Adds the range that CERTIFICATE, or else *tm--found*, establishes.")

(defun tm--hypotheses-step (fnums)
  "A step that hides the antecedents that FNUMS does not name."
  (if fnums `(hide-all-but (+ ,@(flatten-list fnums))) '(skip)))

(defstep taylor-bound (expr &key (digits 6) certificate (effort 1) print? &rest fnums)
  (let ((started (tm--start fnums))
        (limit (tm--hypotheses-step fnums))
        (printed (and print? (cons t fnums))))
    (if (tm--rules?)
        (if certificate
            (tm-add-range__ expr certificate limit printed)
            (tm-or-else__ (tm-within__ expr 0 0 limit (tm-find-range__ digits effort))
                          (tm-add-range__ expr nil limit printed)))
        (skip-msg "taylor-bound needs IMPORTING taylor_models@strategies.")))
  "[taylor_models] Adds EXPR ## [|lo, hi|] to the sequent, as a proved hypothesis.

The range holds wherever the antecedents and the types of the variables do, and its
ends are right to about DIGITS digits. FNUMS limits the antecedents that it uses.
What it reads, and the other options, are as for taylor-model."
  "Bounding ~a with Taylor models")
