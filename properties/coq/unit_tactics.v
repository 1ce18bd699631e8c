
Lemma unit_facts bound radix : 2 <= radix -> 1 <= bound -> forall fuel x, 0 <= x <= Z.of_nat fuel ->
  let s := unit_below fuel x bound radix in
  1 <= s /\ x < s * bound /\ (s = 1 \/ s * bound <= radix * x).
Proof.
  intros HR Hb. induction fuel as [| rest IH]; intros x Hx; cbn [unit_below]; [lia |].
  destruct (x <? bound) eqn:?; [lia |].
  pose proof (quotient_facts x radix ltac:(lia)). specialize (IH (x / radix) ltac:(nia)).
  set (s := unit_below rest _ _ _) in *. set (q := x / radix) in *. clearbody s q. cbv zeta in *.
  destruct IH as (? & ? & [-> | ?]); repeat split; try right; nia.
Qed.

(* Each unit becomes an unknown that is 1, or else leaves exactly k digits. *)
Ltac name_units := repeat match goal with |- context [unit_of ?x ?k ?radix] =>
  let s := fresh "s" in let H := fresh in
  assert (H := unit_facts (radix ^ k) radix ltac:(lia) ltac:(nia) (Z.to_nat x) x ltac:(lia));
  fold (unit_of x k radix) in H; cbv zeta in H; set (s := unit_of x k radix) in *; clearbody s;
  try (constant radix; let bound := eval vm_compute in (radix ^ k) in change (radix ^ k) with bound in H)
  end.

(* A divisor that is cut to its leading digits, s * m, and what the products with t then obey. *)
Lemma leading_facts B x s t : 1 <= s -> s * B <= x -> 0 <= t < B -> let m := x / s in
  0 < m /\ 0 < s * m /\ s * m * t <= x * t /\ (x + 1) * (t + 1) <= s * m * (t + 2).
Proof.
  intros Hs Hx Ht m. pose proof (quotient_facts x s ltac:(lia)) as Hm. fold m in Hm.
  assert (B <= m) by (apply Z.div_le_lower_bound; lia). clearbody m.
  assert (s * (t + 1) <= s * m) by nia. assert ((x + 1) * (t + 1) <= (s * m + s) * (t + 1)) by nia.
  repeat split; nia.
Qed.

(* For a quotient of two numbers that are both cut by a unit. Any other rule is left to by_products. *)
Ltac by_leading_digits B a t :=
  first
    [ intro; match goal with |- context [?u / ?s / (?x / ?s)] =>
        destruct (leading_facts B x s t) as (? & ? & ? & ?); [lia .. |];
        set (m := x / s) in *; clearbody m; rewrite (Z.div_div u s m) by lia;
        destruct (quotient_near u (s * m) t (t + 2)); [lia |];
        assert ((t + 1) * (t + 1) <= B * (t + 1)) by (apply Z.mul_le_mono_nonneg_r; lia);
        pose proof (Z.square_nonneg t); generalize dependent (u / (s * m)); intros; lia end
    | by_products B a t ].
