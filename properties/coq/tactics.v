(* ---- The statement ends here. Coq checks the rest, so it needs no trust. ---- *)

Unset Lia Cache.
Unset Nia Cache.

Lemma step_facts B N a r b1 b0 c t :
  2 <= B -> B * B <= N -> a = Z.sqrt (N / (B * B)) -> r = N / (B * B) - a * a ->
  b1 = N / B mod B -> b0 = N mod B -> c = B * (B * r + b1) + b0 -> t = Z.sqrt N - B * a ->
  N = B * B * a * a + c /\ c = B * (B * r + b1) + b0 /\ 1 <= a /\ 0 <= r <= 2 * a /\
  0 <= b1 < B /\ 0 <= b0 < B /\ 0 <= t < B /\
  (2 * B * a + t) * t <= c < (2 * B * a + t + 1) * (t + 1).
Proof.
  intros HB HN Ha Hr Hb1 Hb0 Hc Ht.
  pose proof (Z.div_mod N B ltac:(lia)). pose proof (Z.mod_pos_bound N B ltac:(lia)).
  pose proof (Z.div_mod (N / B) B ltac:(lia)) as H1. rewrite Z.div_div in H1 by lia.
  pose proof (Z.mod_pos_bound (N / B) B ltac:(lia)). rewrite <- Hb1, <- Hb0 in *.
  assert (1 <= N / (B * B)) by (apply Z.div_le_lower_bound; lia).
  pose proof (Z.sqrt_spec (N / (B * B)) ltac:(lia)) as Hn. pose proof (Z.sqrt_nonneg (N / (B * B))).
  pose proof (Z.sqrt_spec N ltac:(nia)) as Hs. cbv zeta in Hn, Hs. rewrite <- Ha in *.
  assert (HNc : N = B * B * a * a + c) by (subst c r; nia).
  assert (0 <= B * r + b1 <= B * (2 * a + 1) - 1) by nia.
  assert (0 <= c < B * B * (2 * a + 1)) by nia.
  assert (B * a <= Z.sqrt N) by (apply Z.sqrt_le_square; nia).
  assert (Z.sqrt N < B * (a + 1)) by (apply Z.sqrt_lt_square; nia).
  assert (1 <= a) by (destruct (Z.eq_dec a 0) as [-> |]; lia).
  replace (Z.sqrt N) with (B * a + t) in Hs by lia. repeat split; lia.
Qed.

(* Leaves a goal about the parts of a step and its true digit t, of which HN says how they make N. *)
Ltac to_step B N := intros ? a r b1 b0 c t;
  destruct (step_facts B N a r b1 b0 c t) as (HN & Hc & ? & ? & ? & ? & Ht & ?);
  [try reflexivity; (assumption || lia) .. |]; clearbody t c b0 b1 r a.

(* Whether nothing inside x is still to be split into cases. *)
Ltac plain x := lazymatch x with
  | context [if _ then _ else _] => fail | context [_ / _] => fail
  | context [Z.min _ _] => fail | context [Z.max _ _] => fail | _ => idtac end.
Ltac constant x := lazymatch isZcst x with true => idtac end.

Lemma quotient_is x y k : y * k <= x < y * (k + 1) -> x / y = k.
Proof. intros. symmetry. apply Z.div_unique_pos with (r := x - y * k); lia. Qed.

Lemma quotient_facts x y : 0 < y -> y * (x / y) <= x < y * (x / y) + y.
Proof. intros. pose proof (Z.div_mod x y). pose proof (Z.mod_pos_bound x y). lia. Qed.

Lemma quotient_near x y low high : 0 < y ->
  (y * low <= x -> low <= x / y) /\ (x < y * high -> x / y < high).
Proof. split; intro; [apply Z.div_le_lower_bound | apply Z.div_lt_upper_bound]; lia. Qed.

Ltac name_quotient x y := let q := fresh "q" in
  pose proof (quotient_facts x y ltac:(nia)); set (q := x / y) in *; clearbody q.

(* One case for each value from k on that x / y can have. *)
Ltac each_quotient x y k := let next := eval vm_compute in (k + 1) in
  lazymatch next with 64 => fail | _ => idtac end;
  destruct (Z_lt_le_dec x (y * next));
  [try (exfalso; lia); rewrite (quotient_is x y k) by lia
  | first [exfalso; lia | each_quotient x y next]].

Ltac each_branch :=
  match goal with
  | |- context [Z.min ?x ?y] => plain x; plain y;
      destruct (Z.le_ge_cases x y); [rewrite (Z.min_l x y) by lia | rewrite (Z.min_r x y) by lia]
  | |- context [Z.max ?x ?y] => plain x; plain y;
      destruct (Z.le_ge_cases x y); [rewrite (Z.max_r x y) by lia | rewrite (Z.max_l x y) by lia]
  | |- context [if ?test then _ else _] => plain test; destruct test eqn:?; cbv iota
  end; try (exfalso; lia).

Ltac each_digit t k := let next := eval vm_compute in (k + 1) in
  destruct (Z.eq_dec t k); [subst t | first [exfalso; lia | each_digit t next]].

(* If the rule is now one quotient, it is enough to hold that to the two ends of the contract. *)
Ltac last_quotient x y :=
  lazymatch goal with
  | |- context [?low <= Z.max 0 (Z.min _ (x / y)) <= ?high] =>
    destruct (quotient_near x y low (high + 1)); [lia | generalize dependent (x / y); intros; lia]
  end.

(* Cases on the true digit and on each quotient leave linear arithmetic. *)
Ltac by_cases t := each_digit t 0;
  repeat first
    [ match goal with |- ?condition = true -> _ => plain condition; intro; try (exfalso; lia) end
    | match goal with |- context [?x / ?y] => plain x; plain y;
        first [constant y; name_quotient x y | last_quotient x y | each_quotient x y 0] end
    | lazymatch goal with
      | |- context [_ / _] => each_branch
      | |- context [if _ then _ else _] => each_branch
      | _ => first [lia | each_branch] end ];
  lia.

(* Each quotient is named and bounded, and the rest is left to nonlinear arithmetic. *)
Ltac by_products B a t :=
  assert ((t + 1) * (t + 1) <= B * B) by (apply Z.mul_le_mono_nonneg; lia);
  pose proof (Z.square_nonneg t); pose proof (Z.mul_le_mono_nonneg_l B (2 * a) B);
  repeat first
    [ match goal with |- ?condition = true -> _ => plain condition; intro end
    | match goal with |- context [?x / ?y] => plain x; plain y;
        pose proof (quotient_near x y t (t + 2)); name_quotient x y end
    | each_branch ];
  repeat split; first [lia | nia].
