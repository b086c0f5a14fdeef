;;; -*- Mode: Lisp -*-
;;; Proves a prepared sequent by the rules.
;;;
;;; A certificate has an entry for each branch of the proof, and a semicolon between two. An entry
;;; is "rules", its edition unless that is 1, the names of the parts that it uses in their order, a
;;; colon, and a derivation's digits.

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

(defun tm--entry-edition (entry)
  (if (equal (cadr entry) "2") 2 1))

(defun tm--in-edition (entry)
  "ENTRY, which tm2pvs has just found, with the edition that the sequent was read in."
  (if (= *tm--edition* 1) entry (list* (car entry) (format nil "~d" *tm--edition*) (cdr entry))))

(defun tm--cited (entry parts)
  "The parts that ENTRY names. Nothing of it but its digits goes on to PVS."
  (unless (and (equal (car entry) "rules") (nthcdr (1+ *tm--edition*) entry) (tm--digits? (car (last entry))))
    (tm--give-up "that is not a certificate."))
  (let ((cited (loop for name in (butlast (nthcdr *tm--edition* entry))
                     collect (find name parts :key #'tm-part-name :test #'string=))))
    (when (or (member nil cited) (and (cdr cited) (find :exists cited :key #'tm-part-kind)))
      (tm--give-up "the certificate is for another sequent."))
    cited))

(defun tm--reading-losses (parts problem answer)
  "What is lost of the sequent, whose PARTS have just been read, if ANSWER is that to PROBLEM."
  (append (mapcan #'tm--formula-losses *tm--unread*)
          (loop for name in (uiop:split-string (or (third answer) ""))
                for part = (find name problem :key #'tm-part-name :test #'string=)
                when part collect (tm--loss "ignored, as it may be undefined: ~a" (tm-part-formula part)))
          (tm--variable-losses (tm--variables-of parts parts))
          (tm--type-losses #'tm--numeric?)
          (tm--integral-losses)))

;;;; From a derivation to the sequent

(defun tm--record-equation? (formula)
  (and (equation? formula) (or (tm--record? (args1 formula)) (tm--tuple? (args1 formula)))))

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
           ((then ,proof (tm-unmatched__))
            (then (eval-formula 1 :quiet? t) (tm-rejected__))
            (then (hide-all-but 1) (tm-tcc$)))))

(defstrat tm-unmatched__ ()
  (let ((noted (tm--note "the checker accepts a certificate, but its claim was not matched with the sequent.")))
    (fail))
  "[taylor_models] Gives up a branch that the claim of a check has not closed.")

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
                                         (tm-settle__)
                                         (then (tm-side-condition__) (ground))))))

(defun tm--witness-name (position)
  (format nil "tm_witness~d" position))

(defun tm--witness-text (expr)
  "The witness for EXPR, an existential variable or a field of one."
  (cond ((tm--record? expr)
         (format nil "(# ~{~a := ~a~^, ~} #)"
                 (loop for field in (tm--fields expr) append (list (id field) (tm--witness-text field)))))
        ((tm--tuple? expr) (format nil "(~{~a~^, ~})" (mapcar #'tm--witness-text (tm--components expr))))
        ((tm--position expr) (tm--witness-name (tm--position expr)))
        (t "0")))

(defstrat tm-solution__ ()
  (then (forward-chain "check_system_sound") (hide -2) (skolem -1 "tm_point!1") (flatten-disjunct -1 :depth 2) (hide -1 -2))
  "[taylor_models] As tm-witness__, from check_system.")

(defun tm--existential-step (part digits &optional system?)
  (let ((positions (loop for position below (length *tm--variables*) collect position))
        (witnesses (loop for binding in (tm-part-bindings part)
                         collect (tm--witness-text (make-variable-expr binding)))))
    `(then (hide-all-but ,(tm-part-fnum part))
           (label "tm_goal" *)
           ,(tm--checked
             (format nil "~:[check_exists(~a, ~d~;check_system(~a~*~], ~a)" system?
                     (tm--rules-term (tm-part-tree part)) (length positions) (tm--digits-term digits))
             `(then ,(if system? '(tm-solution__) '(tm-witness__))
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
        `(tm-or-else__ ,(tm--existential-step (car cited) (car (last entry)))
                       ,(tm--existential-step (car cited) (car (last entry)) t))
        (tm--universal-step cited (car (last entry))))))

(defun tm--explain-search (parts failures)
  "FAILURES has each problem of PARTS with its answer. Of those with one goal the last counts, and the
first goal is the likeliest. The sequent is false only if all of them are."
  (let ((last (remove-duplicates failures :key #'(lambda (failure) (car (last (car failure)))))))
    (destructuring-bind (&optional problem . answer) (or (car last) '(nil "undecided" "no formula can be read"))
      (setq *tm--left* (and problem (let ((*tm--variables* (tm--variables-of problem parts))) (tm--file-text problem))))
      (tm--explain answer (tm--variables-of problem parts)
                   (append (tm--reading-losses parts problem answer)
                           (loop for (other word nil dropped) in (cdr last)
                                 unless (and (equal word "refuted") (member dropped '(nil "") :test #'equal))
                                 collect (tm--loss "ignored, as it is apart from the goal and undecided: ~a"
                                                   (tm-part-formula (car (last other))))))))))

(defun tm--search (parts effort explain?)
  "An entry for the first problem of PARTS that tm2pvs settles, or NIL."
  (catch 'tm--unreadable
    (loop for problem in (tm--problems parts)
          for answer = (let ((*tm--variables* (tm--variables-of problem parts)))
                         (tm--answer (tm--problem-text problem) effort "--sequent"))
          when (tm--certificate-in answer)
          return (tm--in-edition (car (tm--entries (tm--certificate-in answer))))
          collect (cons problem answer) into failures
          finally (when explain? (tm--explain-search parts failures)))))

(defun tm--given-entries (certificate edition)
  (remove edition (tm--entries certificate) :key #'tm--entry-edition :test #'/=))

(defun tm--rules-step (edition certificate effort print? explain?)
  "A step that proves the sequent if it can. Each branch of a proof prints all entries so far."
  (let* ((*tm--edition* edition)
         (*tm--unread* nil)
         (parts (tm--parts))
         (entries (if certificate
                      (tm--given-entries certificate edition)
                      (remove nil (list (tm--search parts effort explain?)))))
         (steps (remove nil (loop for entry in entries
                                  collect (catch 'tm--unreadable (tm--entry-step entry parts))))))
    (when (and steps print?)
      (setq *tm--found* (union (mapcar #'tm--entry-text entries) *tm--found* :test #'string=))
      (format t "~&(taylor-model :certificate \"~{~a~^; ~}\"~{ ~s~})~%" *tm--found* (cdr print?)))
    (reduce #'(lambda (step rest) `(tm-or-else__ ,step ,rest)) steps :from-end t :initial-value '(skip))))

(defstrat tm-derive__ (edition certificate effort print? explain?)
  (let ((step (tm--rules-step edition certificate effort print? explain?))) step)
  "[taylor_models] Proves a sequent that is prepared in EDITION by a derivation.")

(defun tm--congruence-step ()
  "PVS's own procedures know more than the reader of datatypes, and of functions at equal arguments.
They are slow on long polynomials."
  (let ((*tm--edition* 2))
    (if (or (some #'application? (tm--read-variables))
            (notevery #'tm--quantifier? (mapcan #'tm--unread-atoms (tm--formulas))))
        '(then (tm-hide__ tm--long?) (assert))
        '(skip))))

(defun tm--long? (formula)
  (> (length (tm--subterms formula #'application?)) 30))

(defparameter *tm--most-instances* 3 "On one branch.")

(defun tm--retries (tries)
  "The steps that may help a sequent that tm2pvs has not settled, after TRIES such steps: to give each
conjunct of the goal a budget of its own, to expand ^^, which has more values in NASALib than in a
.tm file, and to instantiate a quantifier by matching."
  (let ((goal (find-if #'plusp (tm--fnums #'(lambda (formula) (or (conjunction? formula) (iff? formula))))))
        (powers (tm--sequent-terms #'(lambda (expr) (and (name-expr? expr) (tm--from? expr "expt" "^^")))))
        (quantified (append (remove-if #'minusp (tm--fnums #'exists-expr?))
                            (remove-if #'plusp (tm--fnums #'forall-expr?)))))
    (append (and goal (zerop tries) `((split ,goal)))
            (and powers (zerop tries) `((expand ,(tm--qualified powers) :assert? none)))
            (and quantified (< tries *tm--most-instances*) `((inst? ,quantified))))))

(defstrat tm-branches__ (certificate effort print? tries)
  (then (tm-prepare-fully__)
        (let ((congruence (tm--congruence-step))
              (explain? (and (zerop tries) (null *tm--folded*)))
              (next `(tm-branches__ ,certificate ,effort ,print? ,(1+ tries)))
              (again (reduce #'(lambda (retry others) `(tm-or-else__ (try ,retry ,next (skip)) ,others))
                             (tm--retries tries) :from-end t :initial-value '(fail))))
          (tm-or-else__ congruence (tm-or-else__ (tm-derive__ 2 certificate effort print? explain?) again))))
  "[taylor_models] Prepares the sequent in the second edition and proves each branch, or fails at the
first that it cannot. TRIES counts the retries that have led to it.")

(defstrat tm-folded__ (certificate effort print?)
  (let ((folded (setq *tm--folded* (tm--intricate-definitions))))
    (if folded (tm-branches__ certificate effort print? 0) (skip)))
  "[taylor_models] As tm-branches__, with the intricate functions as variables.")

(defstrat tm-first-edition__ (certificate effort print?)
  (let ((unfolded (setq *tm--folded* nil))
        (wanted? (if certificate (tm--given-entries certificate 1) *tm--went-further*)))
    (if wanted? (then (tm-prepare-rules__) (tm-derive__ 1 certificate effort print? nil)) (skip)))
  "[taylor_models] Takes as variables the terms that only the second edition unfolds.")

(defstrat tm-by-rules__ (certificate effort print?)
  (let ((second? (or (null certificate) (tm--given-entries certificate 2))))
    (tm-or-else__ (if second?
                      (tm-or-else__ (tm-branches__ certificate effort print? 0) (tm-folded__ certificate effort print?))
                      (skip))
                  (tm-first-edition__ certificate effort print?)))
  "[taylor_models] Proves the sequent by derivations. What was unfolded in vain may do as a variable.")
