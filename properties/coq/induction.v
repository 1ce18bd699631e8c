(* Fibonacci's recursion gives the square root of every N, in every base and by any rule.
   The definitions follow work_step and work_steps in engine/include/fibsqrt/root.hpp. *)

Set Warnings "-deprecated". (* Rocq 9 would warn of the next line. *)
From Coq Require Import ZArith Lia.
Open Scope Z_scope.

Section Method.
  Variable B : Z.
  Variable rule : Z -> Z -> Z -> Z -> Z.  (* any guess at all, from a, r, b1 and b0 *)

  Definition cap (d : Z) := Z.max 0 (Z.min (B - 1) d).
  Definition residual (a c d : Z) := c - (2 * B * a + d) * d.

  (* Down while eq. 1 fails, and up while eq. 2 fails. *)
  Fixpoint correct (moves : nat) (a c d : Z) : Z :=
    match moves with
    | O => d
    | S fewer => if residual a c d <? 0 then correct fewer a c (d - 1)
                else if 2 * (B * a + d) <? residual a c d then correct fewer a c (d + 1)
                else d
    end.

  (* The root and the remainder of N, from those of N without its last two digits. *)
  Fixpoint work (pairs : nat) (N : Z) : Z * Z :=
    match pairs with
    | O => (0, 0)
    | S fewer => let (a, r) := work fewer (N / B / B) in
                let b1 := N / B mod B in
                let b0 := N mod B in
                let c := B * (B * r + b1) + b0 in
                let d := correct (Z.to_nat (B - 1)) a c (cap (rule a r b1 b0)) in
                (B * a + d, residual a c d)
    end.

  (* No N has more than N pairs of digits, and leading zeros do no harm. *)
  Definition fibonacci (N : Z) := work (Z.to_nat N) N.
End Method.

Definition the_method_is_right : Prop :=
  forall B rule N, 2 <= B -> 0 <= N ->
    let (root, remainder) := fibonacci B rule N in
    root = Z.sqrt N /\ remainder = N - root * root /\ 0 <= remainder <= 2 * root.

(* ---- The statement ends here. Coq checks the rest, so it needs no trust. ---- *)

Lemma correct_reaches B a c t :
  0 <= B * a -> 0 <= t -> 0 <= residual B a c t <= 2 * (B * a + t) ->
  forall moves d, 0 <= d -> Z.abs (d - t) <= Z.of_nat moves -> correct B moves a c d = t.
Proof.
  intros Ha Ht Hr. induction moves as [| moves IH]; intros d Hd Hnear; cbn [correct]; [lia |].
  assert (t < d -> residual B a c d < 0) by (unfold residual in *; nia).
  assert (d < t -> 2 * (B * a + d) < residual B a c d) by (unfold residual in *; nia).
  destruct (Z.eq_dec d t) as [-> |].
  all: destruct (_ <? 0) eqn:low; [apply IH; lia |].
  all: destruct (2 * _ <? _) eqn:high; [apply IH |]; lia.
Qed.

Lemma one_more_digit B N :
  2 <= B -> 0 <= N -> 0 <= Z.sqrt N - B * Z.sqrt (N / B / B) < B.
Proof.
  intros HB HN. rewrite Z.div_div by lia.
  pose proof (Z.div_mod N (B * B) ltac:(lia)). pose proof (Z.mod_pos_bound N (B * B) ltac:(lia)).
  pose proof (Z.sqrt_spec (N / (B * B)) ltac:(apply Z.div_pos; lia)) as Hn. cbv zeta in Hn.
  pose proof (Z.sqrt_nonneg (N / (B * B))). set (a := Z.sqrt (N / (B * B))) in *.
  assert (B * a <= Z.sqrt N) by (apply Z.sqrt_le_square; nia).
  assert (Z.sqrt N < B * (a + 1)) by (apply Z.sqrt_lt_square; nia). lia.
Qed.

Lemma remainder_meets_eq2 N : 0 <= N -> 0 <= N - Z.sqrt N * Z.sqrt N <= 2 * Z.sqrt N.
Proof. intros HN. pose proof (Z.sqrt_spec N HN) as H. cbv zeta in H. lia. Qed.

Lemma work_is_right B rule : 2 <= B -> forall pairs N, 0 <= N <= Z.of_nat pairs ->
  work B rule pairs N = (Z.sqrt N, N - Z.sqrt N * Z.sqrt N).
Proof.
  intros HB. induction pairs as [| pairs IH]; intros N HN; [now replace N with 0 by lia |].
  pose proof (Z.div_mod N B ltac:(lia)) as HN0. pose proof (Z.mod_pos_bound N B ltac:(lia)).
  pose proof (Z.div_mod (N / B) B ltac:(lia)) as HN1.
  pose proof (Z.mod_pos_bound (N / B) B ltac:(lia)).
  assert (0 <= N / B <= Z.of_nat pairs) by nia.
  cbn [work]. rewrite IH by nia. cbv zeta.
  pose proof (one_more_digit B N HB ltac:(lia)). pose proof (remainder_meets_eq2 N ltac:(lia)).
  pose proof (Z.sqrt_nonneg (N / B / B)). set (a := Z.sqrt (N / B / B)) in *.
  replace (B * (B * (N / B / B - a * a) + N / B mod B) + N mod B) with (N - B * B * a * a) by nia.
  rewrite correct_reaches with (t := Z.sqrt N - B * a); unfold residual, cap; try f_equal; lia.
Qed.

Theorem proved : the_method_is_right.
Proof.
  intros B rule N HB HN. unfold fibonacci. rewrite work_is_right by lia.
  pose proof (remainder_meets_eq2 N HN). lia.
Qed.

(* The definitions also compute: 743 = 27² + 14, even by a rule that always says 0. *)
Example liber_abaci_743 : fibonacci 10 (fun _ _ _ _ => 0) 743 = (27, 14).
Proof. vm_compute. reflexivity. Qed.

Print Assumptions proved.
