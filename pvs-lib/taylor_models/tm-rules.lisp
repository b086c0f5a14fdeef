;;; -*- Mode: Lisp -*-
;;; Proves a prepared sequent by the rules.
;;;
;;; A certificate has an entry for each branch of the proof, and a semicolon between two. An entry
;;; is "rules", the names of the parts that it uses in their order, a colon, and a derivation's digits.

(in-package :pvs)

;;;; Certificates

(defun tm--entries (certificate)
  (loop for entry in (uiop:split-string certificate :separator ";")
        collect (remove "" (uiop:split-string entry :separator '(#\Space #\: #\Newline #\Return #\Tab))
                        :test #'string=)))

(defun tm--digits? (text)
  (and (plusp (length text)) (every #'(lambda (character) (char<= #\0 character #\9)) text)))

(defun tm--for-rules? (certificate)
  (and (stringp certificate) (equal (caar (tm--entries certificate)) "rules")))

(defun tm--entry-text (entry)
  (format nil "~{~a~^ ~}: ~a" (butlast entry) (car (last entry))))

(defun tm--cited (entry parts)
  "The parts that ENTRY names. Nothing of it but its digits goes on to PVS."
  (unless (and (equal (car entry) "rules") (cddr entry) (tm--digits? (car (last entry))))
    (tm--give-up "that is not a certificate."))
  (let ((cited (loop for name in (butlast (cdr entry))
                     collect (find name parts :key #'tm-part-name :test #'string=))))
    (when (or (member nil cited) (and (cdr cited) (find :exists cited :key #'tm-part-kind)))
      (tm--give-up "the certificate is for another sequent."))
    cited))

(defun tm--ask-rules (text problem effort)
  "The entries that tm2pvs finds for TEXT, which states PROBLEM in *tm--variables*."
  (let ((answer (tm--answer text effort "--sequent")))
    (dolist (name (uiop:split-string (or (third answer) "")))
      (let ((part (find name problem :key #'tm-part-name :test #'string=)))
        (when part
          (tm--note "ignored, as it may be undefined: ~a" (tm--text (tm-part-formula part))))))
    (tm--entries (tm--certificate-in answer *tm--variables*))))

;;;; From a derivation to the sequent

(defun tm--record-equation? (formula)
  (and (equation? formula) (tm--record? (args1 formula))))

(defun tm--spelled-out? (formula)
  "Whether the reader writes FORMULA as comparisons that it only stands for."
  (and (tm--applies? formula 2 "##") (not (tm--from? (args2 formula) "interval" "[||]"))))

(defstrat tm-settle__ ()
  (then (bddsimp)
        (let ((equation (car (tm--fnums #'tm--record-equation?)))
              (intervals (tm--fnums #'tm--spelled-out?)))
          (if intervals
              (try (tm-expand__ ("##") intervals)
                   (then (tm-expand__ ("contains?" "[||]") intervals)
                         (tm-expand__ ("-") intervals)
                         (beta intervals)
                         (assert intervals)
                         (tm-settle__))
                   (skip))
              (if equation
                  (try (decompose-equality equation) (tm-settle__) (skip))
                  (then (tm-match__) (smash))))))
  "[taylor_models] Proves the sequent from the text of a claim that was read from it.")

(defun tm--checked (check proof)
  `(branch (case ,check)
           (,proof
            (then (eval-formula 1 :quiet? t) (tm-rejected__))
            (then (hide-all-but 1) (tm-tcc$)))))

(defstrat tm-rejected__ ()
  (let ((noted (tm--note "the checker does not accept the certificate."))) (fail))
  "[taylor_models] Gives up a branch whose check did not evaluate to TRUE.")

(defun tm--universal-step (parts digits)
  "A variable such as f(1 / x) has TCCs, which may need any formula."
  `(then ,(if (some #'application? *tm--variables*)
              '(skip)
              `(hide-all-but ,(remove nil (mapcar #'tm-part-fnum parts))))
         ,@(loop for part in parts when (tm--whole? part)
                 append `((lemma "floor_int") (inst -1 ,(tm--text (tm-part-formula part)))))
         ,(tm--checked (format nil "check_rules(~a, ~a)"
                               (tm--rules-term (tm--claim-tree parts)) (tm--digits-term digits))
                       `(tm-derived-at__ ,(mapcar #'tm--text *tm--variables*)
                                         ,(and (find :integrable parts :key #'tm-part-kind) t)
                                         (tm-settle__)))))

(defun tm--witness-name (position)
  (format nil "tm_witness~d" position))

(defun tm--witness-text (expr)
  "The witness for EXPR, an existential variable or a field of one."
  (cond ((tm--record? expr)
         (format nil "(# ~{~a := ~a~^, ~} #)"
                 (loop for field in (tm--fields expr) append (list (id field) (tm--witness-text field)))))
        ((tm--position expr) (tm--witness-name (tm--position expr)))
        (t "0")))

(defun tm--existential-step (part digits)
  (let ((positions (loop for position below (length *tm--variables*) collect position))
        (witnesses (loop for binding in (tm-part-bindings part)
                         collect (tm--witness-text (make-variable-expr binding)))))
    `(then (hide-all-but ,(tm-part-fnum part))
           (label "tm_goal" *)
           ,(tm--checked
             (format nil "check_exists(~a, ~d, ~a)"
                     (tm--rules-term (tm-part-tree part)) (length positions) (tm--digits-term digits))
             `(then (tm-witness__)
                    (label "tm_claim" -1)
                    (tm-read__ "tm_claim")
                    ,@(loop for position in positions
                            append `((name ,(tm--witness-name position)
                                           ,(format nil "ck_pick(~a, tm_point!1)" (tm--index position)))
                                     (tm-read__ -1)
                                     (replace -1 "tm_claim")
                                     (delete -1)))
                    ,@(loop for variable in *tm--variables* for position from 0
                            when (tm--integer? variable)
                            append `((lemma "tm_whole_number") (inst -1 ,(tm--witness-name position))))
                    (inst "tm_goal" ,@witnesses)
                    (tm-normalize__)
                    (tm-settle__))))))

;;;; Attempts

(defun tm--entry-step (entry parts)
  (let* ((cited (tm--cited entry parts))
         (*tm--variables* (tm--variables-of cited parts)))
    (if (eq (tm-part-kind (car cited)) :exists)
        (tm--existential-step (car cited) (car (last entry)))
        (tm--universal-step cited (car (last entry))))))

(defun tm--search (parts effort)
  "An entry for the first problem of PARTS that tm2pvs settles, or NIL. Only the first
problems, which are about the likeliest goal, explain a failure."
  (loop with problems = (tm--problems parts)
        with before = *tm--notes*
        for problem in problems
        for about-goal? = (equal (last problem) (last (car problems)))
        for notes = *tm--notes*
        do (when about-goal? (setq *tm--notes* before))
        thereis (catch 'tm--unreadable
                  (let ((*tm--variables* (tm--variables-of problem parts)))
                    (car (tm--ask-rules (tm--problem-text problem) problem effort))))
        unless about-goal? do (setq *tm--notes* notes)))

(defun tm--rules-step (certificate effort print?)
  "A step that proves the sequent if it can. Each branch of a proof prints all entries so far."
  (let* ((parts (tm--parts))
         (entries (if certificate (tm--entries certificate) (remove nil (list (tm--search parts effort)))))
         (steps (remove nil (loop for entry in entries
                                  collect (catch 'tm--unreadable (tm--entry-step entry parts))))))
    (when (and steps print?)
      (setq *tm--found* (union (mapcar #'tm--entry-text entries) *tm--found* :test #'string=))
      (format t "~&(taylor-model :certificate \"~{~a~^; ~}\"~{ ~s~})~%" *tm--found* (cdr print?)))
    (reduce #'(lambda (step rest) `(tm-or-else__ ,step ,rest)) steps :from-end t :initial-value '(skip))))

(defstrat tm-by-rules__ (certificate effort print?)
  (then (tm-prepare-rules__)
        (let ((step (tm--rules-step certificate effort print?))) step))
  "[taylor_models] Proves the sequent by a derivation.")
