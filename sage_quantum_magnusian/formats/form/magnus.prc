* Two exports may stand in one program, but FORM takes a procedure only once.
#ifndef `MagnusProcedures'
#redefine MagnusProcedures "1"

* #call MagnusSum(F,Magnus7) turns the Feynman propagators in the expression F into the Magnus sum
* of diagram 7. Each term of F must have one propF(j,p,...) for each line j, with the momentum p of
* this file, if it has momenta. They become propR, propA, propC and propI with the same arguments.
* A momentum 0 becomes the vector pzero. Magnus7 is hidden afterwards.
#procedure MagnusSum(EXPRESSION,DIAGRAM)
  .sort
  Hide `DIAGRAM';
  .sort
  #call MagnusJoin(`EXPRESSION',`DIAGRAM')
#endprocedure

* #call MagnusTotal(Magnus) defines the expression MagnusTotal: the sum of all diagrams, each with its
* factor, its vertices and its Magnus sum. The expressions of the diagrams are hidden afterwards.
#procedure MagnusTotal(PREFIX)
  .sort
  #do N = {``PREFIX'Numbers',}
    #if "`N'" != ""
      Hide `PREFIX'`N';
    #endif
  #enddo
  .sort
  Local `PREFIX'Total = 0
  #do N = {``PREFIX'Numbers',}
    #if "`N'" != ""
      + (``PREFIX'`N'Factor') * ``PREFIX'`N'Vertices' * ``PREFIX'`N'Lines' * `PREFIX'`N'
    #endif
  #enddo
  ;
  .sort
  #call MagnusJoin(`PREFIX'Total,1)
#endprocedure

* The step that both share: multiply by the words, and give each of their propagators the arguments of
* the propF of its line.
#procedure MagnusJoin(EXPRESSION,WORDS)
  CFunctions [joined],[letter];
  Symbols [number],[scalar];
  Vector [momentum];
  Skip;
  NSkip `EXPRESSION';
  Multiply `WORDS';
  id [letter]?{propF,propR,propA,propC,propI}([number]?,0,?a) = [letter]([number],pzero,?a);
  #do X = {R,A,C,I}
*   A program may have declared the momenta as symbols.
    #do P = {[momentum],[scalar]}
      id prop`X'([number]?,`P'?) * propF([number]?,`P'?,?a) = [joined](prop`X',[number],`P',?a);
    #enddo
    id prop`X'([number]?) * propF([number]?,?a) = [joined](prop`X',[number],?a);
  #enddo
  if (count(propF,1,propR,1,propA,1,propC,1,propI,1) > 0);
    id [joined](?a) = 1;
    Print "Left over: %t";
    exit "`EXPRESSION' needs one propF for each line of the diagram, with its number and momentum";
  endif;
  id [joined]([letter]?,?a) = [letter](?a);
  .sort
#endprocedure
#endif
