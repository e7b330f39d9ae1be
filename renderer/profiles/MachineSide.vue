<template>
  <section class="panel" aria-label="Inputs" />
</template>
