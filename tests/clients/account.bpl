// Accounts in a map, and a loop that clears them. Every procedure is right.
type Account;
var balance: [Account]int;

procedure Transfer(from: Account, to: Account, amount: int)
  requires 0 <= amount && amount <= balance[from];
  requires (forall a: Account :: balance[a] >= 0);
  modifies balance;
  ensures (forall a: Account :: balance[a] >= 0);
  ensures balance[from] + balance[to] == old(balance[from] + balance[to]);
{
  balance[from] := balance[from] - amount;
  balance[to] := balance[to] + amount;
}

procedure Clear(before: [int]int, count: int) returns (after: [int]int)
  requires count >= 0;
  ensures (forall k: int :: 0 <= k && k < count ==> after[k] == 0);
{
  var i: int;
  after, i := before, 0;
  while (i < count)
    invariant (forall k: int :: 0 <= k && k < i ==> after[k] == 0);
  {
    after[i] := 0;
    i := i + 1;
  }
}
